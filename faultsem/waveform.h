#ifndef FTX_FAULTSEM_WAVEFORM_H
#define FTX_FAULTSEM_WAVEFORM_H
#include "base/text.h"
#include "faultsem/trace.h"

typedef struct {
    const char *scope, *name;
    node_id node;
    bool fault_free; /* shows the run without the trace's faults */
    level *values;   /* for each cycle, once recorded */
} wave;

typedef struct {
    VEC(wave) waves; /* those of one scope stand together */
    size_t cycles;
} waveform;

/* Adds the circuit's inputs, outputs and cells, and with `gates` its other named nodes. Its node n is node base + n of
 * the netlist that will be run. */
void waveform_watch(pool *p, waveform *w, const netlist *circuit, node_id base, const char *scope, bool fault_free,
                    bool gates);
void waveform_record(pool *p, waveform *w, const netlist *n, fault_kind model, const trace *t);
/* A cycle is 10 ns, and a glitch is x. */
void waveform_write_vcd(text *out, const waveform *w);

#endif
