#ifndef FTX_CAMPAIGN_SOLVE_SIMULATE_H
#define FTX_CAMPAIGN_SOLVE_SIMULATE_H
#include "campaign/model/classification.h"

typedef struct {
    uint64_t seed;
    uint32_t cycles;
    unsigned lanes_each; /* at least this many runs of each fault; a power of two, up to 256 */
} simulation;

/* Looks for runs that answer yes to the open questions of these faults. */
void simulate_search(pool *p, classification *st, const u32_vec *indices, simulation plan);

/* Runs the user's vectors once with each fault, which starts as early as it may and does its worst: a glitch is latched
 * wrongly, and a burst is as long, as frequent and as wrong as it can be. */
void simulate_vectors(pool *p, classification *st, const u32_vec *indices);
void warn_if_vectors_break_assumption(pool *p, const classification *st);

#endif
