/* The variables and unknowns of an assertion, as variables of its graph. */
#include "properties/leaves.h"

enum { KIND_BITS = 2, CYCLE_BITS = 17, BIT_BITS = 16 };
_Static_assert(LONGEST_ASSERTION <= 1 << CYCLE_BITS && WIDEST_VALUE <= 1 << BIT_BITS, "a leaf's key holds its fields");

static uint64_t key_of(const aig_leaf *l) {
    uint64_t owner = (l->source ? (uint64_t)l->source->id << BIT_BITS : 0) | l->position;
    return (owner << CYCLE_BITS | l->cycle) << KIND_BITS | l->kind;
}

leaf_table *leaves_new(pool *p) {
    leaf_table *leaves = NEW(p, leaf_table);
    *leaves = (leaf_table){.aig = aig_new(p), .by_key.pool = p};
    return leaves;
}

literal leaves_value(leaf_table *leaves, leaf_kind kind, const expression *source, uint32_t position, uint32_t cycle) {
    aig_leaf wanted = {kind, source, position, cycle, LITERAL_0, LITERAL_0};
    uint32_t index = *map_at(&leaves->by_key, key_of(&wanted), (uint32_t)leaves->all.count);
    if (index == leaves->all.count) {
        if (!leaves->fixed) wanted.own = wanted.value = aig_fresh(leaves->aig, false);
        vec_push(leaves->aig->pool, &leaves->all, wanted);
    }
    return leaves->all.at[index].value;
}

const aig_leaf *leaves_find(const leaf_table *leaves, aig_leaf wanted) {
    const uint32_t *index = map_find(&leaves->by_key, key_of(&wanted));
    return index ? &leaves->all.at[*index] : NULL;
}

leaf_table *leaves_fixed(pool *p, const leaf_table *leaves, const bool *values) {
    leaf_table *fixed = leaves_new(p);
    fixed->fixed = true;
    vec_each (l, &leaves->all) {
        leaves_value(fixed, l->kind, l->source, l->position, l->cycle);
        vec_last(&fixed->all).value = literal_value(values, l->value);
    }
    return fixed;
}

const char *leaf_name(pool *p, const aig_leaf *l, const netlist *design) {
    const expression *t = l->source;
    if (l->kind == LEAF_VARIABLE) return t->width > 1 ? pool_printf(p, "%s[%u]", t->name, l->position) : t->name;
    if (l->kind == LEAF_UNKNOWN && t->kind == EXPR_ONCE)
        return pool_printf(p, "$once (line %zu) in cycle %u", t->where.line, l->cycle);
    if (l->kind == LEAF_UNKNOWN)
        return pool_printf(p, "bit %u of %s (line %zu) in cycle %u", l->position, t->name, t->where.line, l->cycle);
    const char *name = node_name(design, l->position);
    if (design->nodes.at[l->position].kind == NODE_BUF)
        return pool_printf(p, "an x of the design%s%s in cycle %u", *name ? " at " : "", name, l->cycle);
    if (l->kind == LEAF_INPUT) return pool_printf(p, "%s in cycle %u", name, l->cycle);
    return pool_printf(p, "%s at the start", *name ? name : "a cell without a name");
}
