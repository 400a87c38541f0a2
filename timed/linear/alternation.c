/* Checks the conditions of an alternating RQ automaton on the paths of the untimed graph. A timer has one reset; a
 * query lies between any two resets; none comes before the first; and queries do not go on for ever without resets.
 * An edge that does both queries first. The clocks that ftx adds itself are left out. */
#include "timed/linear/alternation.h"

enum { QUERY = 1, UPPER_BOUND = 2, RESET = 4 };

static int64_t coefficient_in(const timed_constraint *c, size_t clock) {
    for (uint32_t i = 0; i < c->count; i++)
        if (c->terms[i].clock == clock) return c->terms[i].coefficient;
    return 0;
}

static bool is_users(const timed_model *m, size_t clock) {
    vec_each (c, &m->constraints)
        if (c->origin.automaton && coefficient_in(c, clock)) return true;
    return false;
}

static uint64_t uses_of(const automaton *a, const linear_edge *e, size_t clock) {
    uint64_t uses = edge_resets(a, e, clock) ? RESET : 0;
    vec_each (query, &e->queries) {
        int64_t coefficient = coefficient_in(&a->model->constraints.at[*query], clock);
        if (coefficient) uses |= QUERY;
        if (coefficient > 0 && !a->is_mixed[clock]) uses |= UPPER_BOUND;
    }
    return uses;
}

static bool has_two_resets(const automaton *a, size_t clock) {
    timed_statement first = TIMED_SKIP;
    vec_each (e, &a->edges)
        vec_each (reset, &e->resets) {
            if (!e->source || a->model->statements.at[*reset].target != clock) continue;
            if (first != TIMED_SKIP && first != *reset) return true;
            first = *reset;
        }
    return false;
}

/* Whether a path with no query and no reset leads from one of the states to an edge whose uses, among `mask`, are
 * `wanted`. */
static bool comes_next(pool *p, const digraph *g, u32_vec states, uint64_t mask, uint64_t wanted) {
    bool *seen = NEW_ARRAY(p, bool, g->ends.count);
    while (states.count) {
        uint32_t state = vec_pop(&states);
        if (seen[state]) continue;
        seen[state] = true;
        for (size_t i = digraph_first_arc(g, state); i < digraph_first_arc(g, state + 1); i++) {
            if ((g->arcs.at[i].marks & mask) == wanted) return true;
            if (!g->arcs.at[i].marks) vec_push(p, &states, g->arcs.at[i].target);
        }
    }
    return false;
}

static const char *broken_by(pool *p, const automaton *a, size_t clock) {
    if (has_two_resets(a, clock)) return "is reset in two places";
    digraph uses = {.ends = a->graph.ends};
    u32_vec initial = {0}, after_reset = {0};
    vec_reserve(p, &uses.arcs, a->edges.count + 1);
    vec_push(p, &initial, 0);
    vec_each (e, &a->edges) {
        vec_push(p, &uses.arcs, (arc){.target = e->target, .marks = uses_of(a, e, clock)});
        if (vec_last(&uses.arcs).marks & RESET) vec_push(p, &after_reset, e->target);
    }
    if (comes_next(p, &uses, initial, QUERY, QUERY)) return "is queried before its first reset";
    if (comes_next(p, &uses, after_reset, QUERY | RESET, RESET)) return "is reset twice with no query between";
    /* While time diverges, an upper bound is met only finitely often between resets. */
    components cycles = digraph_components(p, &uses, a->states.count, RESET | UPPER_BOUND);
    vec_each (marks, &cycles.marks)
        if (*marks & QUERY) return "can be queried for ever with no reset";
    return NULL;
}

const char *broken_alternation(pool *p, const automaton *a) {
    for (size_t clock = 1; clock < a->clocks; clock++) {
        pool *scratch = pool_new(p);
        const char *broken = is_users(a->model, clock) ? broken_by(scratch, a, clock) : NULL;
        pool_free(scratch);
        if (broken) return pool_printf(p, "timer '%s' %s", a->model->clocks.at[clock], broken);
    }
    return NULL;
}
