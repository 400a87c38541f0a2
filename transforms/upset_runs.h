#ifndef FTX_TRANSFORMS_UPSET_RUNS_H
#define FTX_TRANSFORMS_UPSET_RUNS_H
#include "faultsem/problem.h"

typedef enum { FROM_ANY_STATE, FROM_REACHED_STATES } upset_states;

/* A guess, by simulation: candidates that can all do without voters, as the `unvoted` cells do, with every upset still
 * repaired before the next fault. Cells go by their positions. */
u32_vec repaired_without_voters(pool *p, const netlist *source, fault_rules rules, upset_states states,
                                const bool *unvoted, const u32_vec *candidates);

#endif
