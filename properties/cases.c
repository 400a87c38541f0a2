/* Case splitting on the narrow variables of an assertion. */
#include "properties/cases.h"

#include "logic/aig/cone.h"

enum { MOST_CASE_BITS = 8, FEWEST_GATES = 4000, MOST_GROWTH = 3, MOST_WORK = 1 << 28 };

static literal in_case(pool *p, aig *g, literal goal, const u32_vec *bits, uint32_t values) {
    pool *scratch = pool_new(p);
    substitution fixed = substitution_new(scratch, g);
    literal is_case = LITERAL_1;
    for (size_t i = 0; i < bits->count; i++) {
        fixed.replacement[bits->at[i] / 2] = values >> i & 1;
        is_case = aig_and(g, is_case, bits->at[i] ^ (~values >> i & 1));
    }
    literal result = aig_and(g, is_case, substitute(&fixed, goal));
    pool_free(scratch);
    return result;
}

static u32_vec narrowest_bits(pool *p, const leaf_table *leaves, const cone *c) {
    bool *matters = NEW_ARRAY(p, bool, aig_size(leaves->aig));
    vec_each (id, &c->variables) matters[*id] = true;
    u32_vec bits = {0};
    for (uint32_t width = 1; width <= MOST_CASE_BITS; width++)
        vec_each (l, &leaves->all) {
            if (l->kind != LEAF_VARIABLE || l->source->width != width || !matters[l->own / 2]) continue;
            size_t with_rest = bits.count + width - l->position;
            if (with_rest > MOST_CASE_BITS || (size_t)aig_size(leaves->aig) << with_rest > MOST_WORK) return bits;
            vec_push(p, &bits, l->own);
        }
    return bits;
}

literal split_into_cases(pool *p, const leaf_table *leaves, literal goal) {
    pool *scratch = pool_new(p);
    aig *g = leaves->aig;
    cone whole = cone_of(scratch, g, &goal, 1);
    u32_vec bits = narrowest_bits(scratch, leaves, &whole);
    uint32_t size = aig_size(g);
    bool pays = whole.gates.count >= FEWEST_GATES && bits.count;
    literal any = LITERAL_0;
    for (uint32_t values = 0; pays && !(values >> bits.count); values++) {
        pool_poll(p);
        any = aig_or(g, any, in_case(scratch, g, goal, &bits, values));
        pays = aig_size(g) - size < MOST_GROWTH * whole.gates.count;
    }
    pays = pays && cone_of(scratch, g, &any, 1).gates.count < whole.gates.count;
    if (!pays) aig_truncate(g, size);
    pool_free(scratch);
    return pays ? any : goal;
}
