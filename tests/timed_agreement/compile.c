/* Writes a small model as the engines' model. */
#include "tests/timed_agreement/compile.h"

static timed_comparison comparison_of(pool *p, const small_model *small, const atom *a, spelling how) {
    static const timed_relation relations[] = {
        [BELOW] = TIMED_LT, [AT_MOST] = TIMED_LE, [EXACTLY] = TIMED_EQ, [AT_LEAST] = TIMED_GE, [ABOVE] = TIMED_GT};
    VEC(timed_summand) sum = {0};
    for (int x = 0; x < small->clocks; x++) {
        vec_push(p, &sum, (timed_summand){rational_of(p, a->weight[x], how.disguised ? 3 : 1), 1 + x});
        if (how.disguised)
            vec_push(p, &sum, (timed_summand){rational_of(p, 2 * a->weight[x], 3), 1 + small->clocks + x});
    }
    return (timed_comparison){.sum = sum.at,
                              .count = sum.count,
                              .relation = relations[a->relation],
                              .bound = rational_multiply(p, rational_whole(a->bound), how.unit),
                              .origin = {.automaton = "random", .from = "here", .to = "there"}};
}

compiled compile(pool *p, const small_model *small, spelling how) {
    timed_model *m = timed_model_new(p, "random");
    compiled c = {.model = m};
    int clocks = small->clocks * (how.disguised ? 2 : 1);
    for (int x = 0; x < clocks; x++) timed_add_clock(m, pool_printf(p, "x%d", x));
    timed_variable_id location = timed_add_variable(m, (timed_variable){"location", 0, LOCATIONS - 1, false});
    timed_variable_id labels = timed_add_variable(m, (timed_variable){"labels", 0, (1 << LABELS) - 1, true});
    for (int i = 0; i < LABELS; i++)
        c.labels[i] = timed_binary(m, TIMED_BIT_AND, timed_read(m, labels), timed_number(m, 1 << i));
    for (int l = 0; l < small->locations; l++) {
        if (small->urgent[l]) m->urgent = timed_or(m, m->urgent, timed_is(m, location, l));
        for (int i = 0; i < small->atom_count; i++)
            if (small->invariant[l] >> i & 1)
                timed_add_invariant(m, timed_is(m, location, l), comparison_of(p, small, &small->atoms[i], how));
    }
    timed_statement edges[EDGES];
    for (int number = 0; number < small->edge_count; number++) {
        const small_edge *e = &small->edges[number];
        u32_vec parts = {0};
        vec_push(p, &parts, timed_assume(m, timed_is(m, location, e->from)));
        /* Resets act at the end of a step, so they may stand before the tests. */
        for (int x = 0; x < clocks; x++) {
            rational value = rational_multiply(p, rational_whole(e->reset[x % small->clocks]), how.unit);
            if (e->reset[x % small->clocks] != NOT_RESET) vec_push(p, &parts, timed_reset(m, 1 + x, value));
        }
        for (int i = 0; i < small->atom_count; i++)
            if (e->guard >> i & 1) vec_push(p, &parts, timed_test(m, comparison_of(p, small, &small->atoms[i], how)));
        vec_push(p, &parts, timed_assign(m, location, timed_number(m, e->to)));
        vec_push(p, &parts, timed_assign(m, labels, timed_number(m, e->labels)));
        edges[number] = timed_sequence(m, parts.at, parts.count);
    }
    m->step = timed_choice(m, edges, (size_t)small->edge_count);
    if (small->positive_delays) timed_take_positive_time(m);
    return c;
}

timed_query query_of(pool *p, const compiled *c, timed_goal_kind kind, int labels, timed_engine engine) {
    timed_query query = {.model = c->model, .goal = {.kind = kind, .clock = kind == TIMED_MEASURE}, .engine = engine};
    u32_append(p, &query.goal.conditions, c->labels, (size_t)labels);
    return query;
}
