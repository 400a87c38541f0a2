#ifndef FTX_CHECKER_COUNTEREXAMPLE_H
#define FTX_CHECKER_COUNTEREXAMPLE_H
#include "base/text.h"
#include "faultsem/monitor.h"
#include "faultsem/trace.h"

/* A failing run in the user's terms. Nodes are the hardened circuit's. */
typedef struct {
    node_id site;
    uint32_t cycle;
    u32_vec latched_wrongly; /* the cells that differ from the fault-free run after that cycle, and did not before */
} reported_fault;

typedef struct {
    const char *port;
    uint32_t cycle;
    level value;
} reported_sample;

typedef struct {
    text *inputs; /* for each hardened input, a character for each cycle */
    VEC(reported_fault) faults;
    u32_vec powered_up_at_1; /* the cells without a start value that hold 1 in cycle 0 */
    size_t lost_output;      /* of the source */
    uint32_t source_cycle;
    bool expected;
    VEC(reported_sample) samples;
    bool never_repaired; /* there are several faults, and the first can stay for ever */
} counterexample;

counterexample counterexample_explain(pool *p, const contract *c, const monitored *m, const trace *t,
                                      size_t lost_output);
/* The struck run beside the fault-free one, as VCD. */
text counterexample_draw(pool *p, const contract *c, const monitored *m, const trace *t);

#endif
