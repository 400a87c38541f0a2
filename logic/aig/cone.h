#ifndef FTX_LOGIC_AIG_CONE_H
#define FTX_LOGIC_AIG_CONE_H
#include "logic/aig/aig.h"

/* The vertices that the roots depend on, rising, without the constant. */
typedef struct {
    u32_vec variables, gates;
} cone;

cone cone_of(pool *p, const aig *g, const literal *roots, size_t count);

/* Marks the same vertices in `seen`, stopping at those that are marked already, and appends the variables
 * in the order that a depth-first walk from the last root meets them. Uses the roots up. */
void cone_walk(pool *p, const aig *g, u32_vec *roots, bool *seen, u32_vec *variables);

/* Rebuilds literals of a graph with some variables replaced. */
typedef struct {
    pool *pool;
    aig *aig;
    /* For each vertex so far, NO_LITERAL or its replacement, which is rebuilt in turn and must not lead back to it. The
     * caller fills this in first. */
    literal *replacement;
    literal *image;
    u32_vec stack;
} substitution;

substitution substitution_new(pool *p, aig *g);
literal substitute(substitution *s, literal x);

#endif
