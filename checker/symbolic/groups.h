#ifndef FTX_CHECKER_SYMBOLIC_GROUPS_H
#define FTX_CHECKER_SYMBOLIC_GROUPS_H
#include "checker/symbolic/roles.h"

typedef VEC(u32_vec) group_vec;

/* A guess at which sites can be struck together in one phase. Each site is in one group, and each group is rising. */
typedef struct {
    group_vec groups;
    uint32_t *kind_of; /* by node: sites of one kind reach the same roles */
    u32_vec leaders;   /* a bolder guess: by group, the first group that it may be struck together with */
} grouping;

grouping groups_guess(pool *p, const structure *s, const roles *r, uint32_t phase);
/* Parts a group of two or more sites: between kinds if it has several. */
void groups_halve(pool *p, const grouping *g, const u32_vec *whole, u32_vec halves[2]);

#endif
