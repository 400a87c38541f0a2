/* Tells an assertion that is false from one that fails only for some values of its unknowns, by refining guesses at
 * both. */
#include "properties/unknowns.h"

#include <string.h>

#include "logic/aig/cone.h"

enum { MOST_ROUNDS = 32, MOST_ADDED_VERTICES = 1 << 20, MOST_EVALUATED_VERTICES = 1 << 27 };

/* Whether the assertion passes, with the variables or else the unknowns fixed at their values. */
static literal passes_with(pool *p, const obligation *o, const bool *values, bool variables) {
    pool *scratch = pool_new(p);
    substitution fixed = substitution_new(scratch, o->aig);
    vec_each (l, &o->leaves->all)
        if ((l->kind == LEAF_VARIABLE) == variables) fixed.replacement[l->own / 2] = values[l->own / 2];
    literal passes = substitute(&fixed, o->passes);
    pool_free(scratch);
    return passes;
}

/* Three-valued simulation, with the unknowns at x: where it gives 0, no values of theirs can make the assertion pass.
 */
static literal cannot_pass(pool *p, const obligation *o) {
    aig *g = o->aig;
    literal *surely = NEW_ARRAY(p, literal, 2 * (size_t)aig_size(g));
    surely[LITERAL_1] = LITERAL_1;
    vec_each (l, &o->leaves->all)
        if (l->kind == LEAF_VARIABLE) surely[l->own] = l->own, surely[l->own ^ 1] = l->own ^ 1;
    cone c = cone_of(p, g, &o->passes, 1);
    vec_each (id, &c.gates) {
        vertex v = g->vertices.at[*id];
        surely[2 * *id] = aig_and(g, surely[v.left], surely[v.right]);
        surely[2 * *id + 1] = aig_or(g, surely[v.left ^ 1], surely[v.right ^ 1]);
    }
    return surely[o->passes ^ 1];
}

static void copy_leaves(const obligation *o, bool *to, const bool *from, const uint32_t *leaves, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint32_t id = o->leaves->all.at[leaves[i]].own / 2;
        to[id] = from[id];
    }
}

/* Moves the passing assignment toward the failing one, in ever smaller steps, while it still passes. */
static u32_vec least_difference(pool *p, const obligation *o, const bool *failing, const bool *passing) {
    bool *tried = NEW_ARRAY(p, bool, aig_size(o->aig));
    u32_vec differing = {0};
    for (uint32_t i = 0; i < o->leaves->all.count; i++) {
        const aig_leaf *l = &o->leaves->all.at[i];
        tried[l->own / 2] = l->kind == LEAF_VARIABLE ? failing[l->own / 2] : passing[l->own / 2];
        if (tried[l->own / 2] != failing[l->own / 2]) vec_push(p, &differing, i);
    }
    size_t evaluated = 0;
    for (size_t step = differing.count; step > 1;) {
        step = (step + 1) / 2;
        for (size_t first = 0; first < differing.count && evaluated < MOST_EVALUATED_VERTICES;) {
            uint32_t *part = differing.at + first;
            size_t count = differing.count - first < step ? differing.count - first : step;
            copy_leaves(o, tried, failing, part, count);
            aig_evaluate(o->aig, tried);
            evaluated += aig_size(o->aig);
            if (literal_value(tried, o->passes)) {
                differing.count -= count;
                memmove(part, part + count, (differing.count - first) * sizeof *part);
            } else {
                copy_leaves(o, tried, passing, part, count);
                first += count;
            }
        }
    }
    return differing;
}

/* Looks for values of the variables that fail whatever the unknowns are. Each round rules out those that the last
 * rescue would rescue too. */
static const bool *find_false(pool *p, const obligation *o, const bool *rescue) {
    aig *g = o->aig;
    answer found = satisfy(p, o, aig_and(g, o->fails, cannot_pass(p, o)), AT_A_GLANCE);
    if (found.kind == ANSWER_FOUND) return found.values;
    literal candidates = o->fails;
    for (uint32_t round = 0, size = aig_size(g); round < MOST_ROUNDS && aig_size(g) - size < MOST_ADDED_VERTICES;
         round++) {
        candidates = aig_and(g, candidates, passes_with(p, o, rescue, false) ^ 1);
        found = satisfy(p, o, candidates, AT_A_GLANCE);
        if (found.kind != ANSWER_FOUND) break;
        answer rescued = satisfy(p, o, passes_with(p, o, found.values, true), AT_A_GLANCE);
        if (rescued.kind != ANSWER_FOUND) return rescued.kind == ANSWER_NEVER ? found.values : NULL;
        rescue = rescued.values;
    }
    return NULL;
}

diagnosis diagnose(pool *p, const obligation *o, const bool *failing) {
    answer rescued = satisfy(p, o, passes_with(p, o, failing, true), (satisfy_options){.budget = BUDGET_FEW_SECONDS});
    if (rescued.kind != ANSWER_FOUND) return (diagnosis){rescued.kind == ANSWER_NEVER, .values = failing};
    u32_vec decisive = least_difference(p, o, failing, rescued.values);
    const bool *surely_failing = find_false(p, o, rescued.values);
    return surely_failing ? (diagnosis){true, .values = surely_failing} : (diagnosis){false, failing, decisive};
}
