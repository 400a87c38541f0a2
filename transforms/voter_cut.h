#ifndef FTX_TRANSFORMS_VOTER_CUT_H
#define FTX_TRANSFORMS_VOTER_CUT_H
#include "faultsem/problem.h"
#include "transforms/register_graph.h"

/* Chooses, by structure alone, the cells that TMR reads without voters. Each array has an entry for each cell. */

/* The cells whose copies may power up unlike each other and stay so through the reset. They need their voters. */
bool *cells_unsettled_by_reset(pool *p, const netlist *n);
/* All but a small cut of the feedback loops. A cell that only holds its value is no loop. */
bool *unvoted_off_loops(pool *p, const register_graph *g, const bool *must_vote);
/* As many as leave every upset repaired before the next fault may come. */
bool *unvoted_within_k(pool *p, const register_graph *g, const bool *must_vote, fault_rules rules);

#endif
