#ifndef FTX_CHECKER_SEARCH_SWEEP_H
#define FTX_CHECKER_SEARCH_SWEEP_H
#include "checker/search/random_runs.h"

typedef struct {
    uint64_t seed;
    uint32_t cycles;   /* of the fault-free runs */
    uint32_t followed; /* cycles after each fault */
    /* Hears of each run that fails because of its one fault, and says whether that is news. */
    bool (*found)(void *listener, node_id site, lane_outcome outcome);
    void *listener;
} sweep_plan;

/* Strikes each of the sites, which are rising, in each cycle of a random run. Does nothing if that is too much work. */
void sweep_sites(pool *p, simulator *s, const problem *q, const u32_vec *sites, const sweep_plan *plan);

#endif
