#ifndef FTX_CHECKER_SEARCH_RANDOM_RUNS_H
#define FTX_CHECKER_SEARCH_RANDOM_RUNS_H
#include "checker/core/job.h"
#include "faultsem/simulator.h"

/* Random fault simulation: a run from the initial state in each lane. The same plan gives the same runs. */
typedef struct {
    uint64_t seed;
    uint32_t cycles;
    uint32_t most_faults;       /* in each lane */
    node_id first[LANES];       /* the site of each lane's first fault, or NO_NODE for none at all */
    bool spares_first;          /* leaves out each lane's first fault, and changes nothing else */
    const u32_vec *partners[2]; /* later faults strike the same site, or one from either list */
    const node_id *next_copy;   /* or, unless this is NULL, a copy of the same site */
    const lanes *script;        /* the inputs of the first cycles, one cycle after another */
    uint32_t scripted_cycles;
    const uint32_t *struck_from; /* for each lane, the cycle of its first fault, or the next allowed; NULL for any */
    void (*observe)(void *observer, const lanes *state); /* sees each state; may be NULL */
    void *observer;
} random_plan;

typedef struct {
    uint32_t faults;             /* until the failure */
    uint32_t struck_at, lost_at; /* the cycles of the first fault and of the failure */
} lane_outcome;

/* Any number of faults, the first of each lane at a random suspect. */
random_plan random_plan_at(const u32_vec *suspects, const u32_vec *all, uint32_t cycles, uint64_t seed);
/* Aims later faults at copies of the first, and in some lanes the first at any cell that has copies. */
void random_plan_pair(random_plan *plan, const job *j);
/* Enough for a fault to do its harm, and for a second to join it. */
uint32_t random_run_length(const problem *q);
/* Returns the lanes that fail. With `outcomes`, which has an entry for each lane, it goes on after the first failure.
 */
lanes random_runs_simulate(pool *p, simulator *s, const problem *q, const random_plan *plan, lane_outcome *outcomes);
/* Returns whether a lane fails, and then its run. */
bool random_runs_refute(pool *p, simulator *s, const problem *q, const random_plan *plan, trace *found);

#endif
