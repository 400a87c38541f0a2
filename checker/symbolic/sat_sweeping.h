#ifndef FTX_CHECKER_SYMBOLIC_SAT_SWEEPING_H
#define FTX_CHECKER_SYMBOLIC_SAT_SWEEPING_H
#include "faultsem/unroller.h"

/* SAT sweeping: each new gate is merged with an earlier one of the same function, so that logic which was restructured
 * meets its source again after a few gates, and no proof is long. */
typedef struct sat_sweeper sat_sweeper;

/* For one run, whose graph only grows. Each candidate gets that many conflicts; once more than `patience` have used
 * them up, none gets any. */
sat_sweeper *sat_sweeper_new(pool *p, unroller *r, uint32_t conflicts, uint32_t patience);
/* Both are for the node that has just been evaluated. One that is kept is not merged, but others may be with it. */
void sat_sweep_node(sat_sweeper *s, node_id id);
void sat_keep_node(sat_sweeper *s, node_id id);
/* Either of them for a literal. Returns what it equals, which may be itself. */
equality sat_sweep_literal(sat_sweeper *s, literal x, bool merge);

#endif
