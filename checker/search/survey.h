#ifndef FTX_CHECKER_SEARCH_SURVEY_H
#define FTX_CHECKER_SEARCH_SURVEY_H
#include "checker/core/job.h"
#include "faultsem/simulator.h"
#include "netlist/cones.h"

/* The parts of a problem with alarms. A usual cycle is one of a run without faults, past the power-up and without an
 * excuse. */
typedef struct {
    const problem *problem;
    fanout readers;
    u32_vec timers;   /* positions of cells; timer t is 1 in cycles 0 to t, and these are the power-up */
    u32_vec excuses;  /* twice the position of a cell, plus 1 if its 0 excuses */
    node_id *drivers; /* by cell: what the circuit itself gives it, behind the gates of the power-up */
    bool *state;      /* by cell: that of some usual cycle */
    /* By node. */
    const bool *reached; /* a fault may change it */
    bool *is_constant;   /* it has had one value only in the usual cycles, */
    bool *value;         /* which is this */
    bool *is_noticed;    /* it is a cell, and an upset of it has brought an excuse at once */
} survey;

survey survey_of(pool *p, const job *j, simulator *s);
/* It is constant, and its operands are not. */
bool is_comparison(const survey *v, node_id id);
lanes unexcused_lanes(const survey *v, const lanes *state);
void step_without_faults(simulator *s, const problem *q, rng *random);

#endif
