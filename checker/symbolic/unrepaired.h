#ifndef FTX_CHECKER_SYMBOLIC_UNREPAIRED_H
#define FTX_CHECKER_SYMBOLIC_UNREPAIRED_H
#include "checker/symbolic/taints.h"

/* Lists the cells in which an upset may stay for ever, although every clock ticks. If there are none, returns the
 * result's `repair`, and else REPAIR_UNKNOWN. */
uint32_t unrepaired_find(pool *p, taint_prover *t, const taint_vec *taints, u32_vec *cells);

#endif
