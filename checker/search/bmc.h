#ifndef FTX_CHECKER_SEARCH_BMC_H
#define FTX_CHECKER_SEARCH_BMC_H
#include "faultsem/trace.h"

/* Bounded model checking, which can be taken up again with a larger budget. */
typedef struct bmc bmc;

bmc *bmc_new(pool *p, const problem *q);
/* Goes deeper until it has spent that many conflicts, or the unrolling has that many vertices or cycles. Returns
 * whether it has found a failing run, which is then in *found. */
bool bmc_advance(bmc *b, uint32_t conflicts, size_t most_vertices, uint32_t most_cycles, trace *found);

#endif
