#ifndef FTX_CAMPAIGN_PAIRS_PAIR_RUNS_H
#define FTX_CAMPAIGN_PAIRS_PAIR_RUNS_H
#include "campaign/pairs/pair_miter.h"
#include "campaign/result/pairs.h"
#include "campaign/solve/witness.h"

/* Runs the problem of a batch with the inputs of `run`, whose lane does not matter. The lanes are shared out among the
 * positions in `open`. Those that prove dangerous move to `found`, which is in `kept`. Returns the work done. */
uint64_t pairs_simulate(pool *kept, const classification *st, const pair_batch *batch, const problem *q, pair_run run,
                        u32_vec *open, dangerous_pairs *found);

/* The run on the problem of just this pair, replayed; one that does not replay is a fault of ftx. */
dangerous_run pair_replay(pool *p, const classification *st, uint32_t latent, const dangerous_pair *pair);

#endif
