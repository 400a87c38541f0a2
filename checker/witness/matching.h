#ifndef FTX_CHECKER_WITNESS_MATCHING_H
#define FTX_CHECKER_WITNESS_MATCHING_H
#include "faultsem/contract.h"

/* A guess at which cells of the two circuits hold the same value at the start of a source cycle. Literals are twice a
 * node, plus 1 for its inverse; they may be constants. */
typedef struct {
    follower *of_source;   /* by position among the source's cells: up to three literals of the hardened circuit */
    uint32_t *of_hardened; /* by node of the hardened circuit: for a cell, a literal of the source */
} cell_matching;

/* With `x_is_zero` the source has one run from each state, so no wrong choice of an x can part cells that belong
 * together. That suits a circuit which `ftx transform` has made. */
cell_matching cells_match(pool *p, const contract *c, bool x_is_zero);

#endif
