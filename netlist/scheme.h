#ifndef FTX_NETLIST_SCHEME_H
#define FTX_NETLIST_SCHEME_H

typedef enum { SCHEME_NONE, SCHEME_TMR, SCHEME_TTR, SCHEME_DTR, SCHEME_COUNT } scheme;

typedef struct {
    const char *name;
    unsigned period;  /* clock cycles for each source cycle */
    unsigned latency; /* source cycle i is delivered by the end of clock cycle period * i + latency */
    unsigned default_k;
} scheme_facts;

extern const scheme_facts schemes[SCHEME_COUNT];

#endif
