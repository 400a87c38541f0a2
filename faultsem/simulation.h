#ifndef FTX_FAULTSEM_SIMULATION_H
#define FTX_FAULTSEM_SIMULATION_H
#include "faultsem/waveform.h"

/* What a cell stores when a glitch reaches it. */
typedef enum { LATCH_WRONG, LATCH_RIGHT, LATCH_0, LATCH_1, LATCH_COUNT } latching;

typedef struct {
    const char *inputs; /* a table or a VCD; NULL for random ones from the seed */
    uint64_t seed;
    size_t cycles;     /* 0 for all of the file's, or a few */
    string_vec faults; /* SITE@CYCLE */
    uint32_t at_once;  /* the most of them in one cycle; 0 is taken as 1 */
    fault_kind model;
    latching latching;
    string_vec shown; /* globs of the signals to record beside the ports */
    const char *vcd;  /* a file for all named signals; may be NULL */
} simulation_request;

typedef struct {
    trace run;
    waveform columns; /* in the scopes "inputs", "outputs" and "shown" */
} simulation_result;

simulation_result simulation_run(pool *p, const netlist *n, const simulation_request *request);

#endif
