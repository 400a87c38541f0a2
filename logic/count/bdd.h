#ifndef FTX_LOGIC_COUNT_BDD_H
#define FTX_LOGIC_COUNT_BDD_H
#include <gmp.h>

#include "logic/aig/cone.h"

/* For each root, for how many assignments of `counted_bits` variables the other variables can make it 1. */
typedef struct {
    const aig *aig;
    const literal *roots;
    size_t root_count;
    const bool *is_counted; /* for each vertex */
    size_t counted_bits;    /* all of them, whether the roots depend on them or not */
    mpz_t *counts;          /* initialised by the caller */
} count_query;

/* Counts on binary decision diagrams; false if they grow beyond `most_nodes`. `order` has all the variables that the
 * roots depend on, the topmost first. */
bool bdd_count(pool *p, const count_query *query, const u32_vec *order, size_t most_nodes);

#endif
