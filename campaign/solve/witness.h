#ifndef FTX_CAMPAIGN_SOLVE_WITNESS_H
#define FTX_CAMPAIGN_SOLVE_WITNESS_H
#include "campaign/model/classification.h"
#include "campaign/result/result.h"
#include "campaign/solve/miters.h"
#include "faultsem/waveform.h"

/* From a trace of the fault's exact problem. */
witness witness_of_trace(pool *p, const problem *q, const trace *t);

typedef struct {
    exposed_run run;
    trace trace;
} dangerous_run;

/* The run of a dangerous fault, which has been replayed; one that does not replay is a fault of ftx. */
dangerous_run witness_run(pool *p, const classification *st, uint32_t index);

/* Scopes `fault` (when it acts, the site, loss, alarm and safe state), `faulty` and `fault_free`. The last two list the
 * same signals of the hardened circuit: its inputs, its outputs and its cells. */
waveform witness_waveform(pool *p, const classification *st, uint32_t index, const dangerous_run *d);
/* The cycle of the loss that makes the run dangerous, and the safety outputs that are lost in it. */
run_events witness_loss(pool *p, const testbench *s, const dangerous_run *d);

#endif
