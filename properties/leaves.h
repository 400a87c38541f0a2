#ifndef FTX_PROPERTIES_LEAVES_H
#define FTX_PROPERTIES_LEAVES_H
#include "base/hash.h"
#include "logic/aig/aig.h"
#include "properties/expression.h"

/* The bits that a run of an assertion starts from. All but the variables' are its unknowns; an `x` of the design
 * counts as an input. */
typedef enum { LEAF_VARIABLE, LEAF_START, LEAF_INPUT, LEAF_UNKNOWN } leaf_kind;

typedef struct {
    leaf_kind kind;
    const expression *source; /* of a variable or an unknown */
    uint32_t position;        /* the bit of that term; otherwise the node */
    uint32_t cycle;
    literal own;   /* its variable in the graph */
    literal value; /* the same, unless the antecedent drives it */
} aig_leaf;

typedef struct {
    aig *aig;
    VEC(aig_leaf) all;
    hash_map by_key;
    bool fixed; /* every value is a constant, and a leaf not seen before is 0 */
} leaf_table;

leaf_table *leaves_new(pool *p);
/* Makes the leaf when it is first asked for. */
literal leaves_value(leaf_table *leaves, leaf_kind kind, const expression *source, uint32_t position, uint32_t cycle);
/* The leaf with that kind, source, position and cycle, or NULL. */
const aig_leaf *leaves_find(const leaf_table *leaves, aig_leaf wanted);
/* The same leaves with constant values, given a value for each vertex of their graph. */
leaf_table *leaves_fixed(pool *p, const leaf_table *leaves, const bool *values);
/* "x[3]", "acc[0] at the start" or "a[7] in cycle 2" */
const char *leaf_name(pool *p, const aig_leaf *l, const netlist *design);

#endif
