/* Guesses linear relations. Runs from the start reach few states of a large memory, so further runs start anywhere in
 * the guess, until a period no longer leads out of it. */
#include "checker/linear/guess.h"

enum { QUIET_PERIODS = 4, QUIET_DRAWS = 4, FIRST_PERIODS = 8, MOST_PERIODS = 4000 };

static void evaluate(linear_guess *g) {
    simulator_draw_inputs(g->simulator, g->problem, &g->random);
    simulator_evaluate(g->simulator, NULL, 0);
}

/* Returns whether the guess has become weaker. */
static bool run_period(linear_guess *g) {
    simulator *s = g->simulator;
    bool is_weaker = span_add(&g->span, s->state);
    pool_poll(g->pool);
    for (uint32_t t = 0; t < g->period; t++) {
        evaluate(g);
        g->has_failed_run |= lanes_any(s->low[g->problem->bad]);
        for (node_id id = 0; id < netlist_size(s->net); id++)
            g->seen[id] |= (uint8_t)(2 * lanes_any(s->low[id]) + lanes_any(lanes_not(s->low[id])));
        for (size_t i = g->offered.count; i--;) {
            if (t || !lanes_any(lanes_not(s->low[g->offered.at[i]]))) continue;
            vec_remove(&g->offered, i);
            is_weaker = true;
        }
        simulator_latch(s, NULL);
    }
    return is_weaker;
}

/* A lane whose new state is not as offered keeps its old one. */
static void draw_state(linear_guess *g) {
    simulator *s = g->simulator;
    size_t cells = s->net->cells.count;
    lanes *old = pool_copy(g->pool, s->state, cells, sizeof *old), keeps = lanes_all(true);
    span_draw(&g->span, s->state, &g->random);
    if (g->offered.count) evaluate(g);
    vec_each (id, &g->offered) keeps = lanes_and(keeps, s->low[*id]);
    for (size_t i = 0; i < cells; i++) s->state[i] = lanes_select(keeps, old[i], s->state[i]);
    pool_release(old);
}

static bool goes_on(const linear_guess *g) { return !g->has_failed_run && !g->span.is_too_large; }

void linear_guess_weaken(linear_guess *g) {
    for (unsigned quiet = 0, periods = 0; quiet < QUIET_DRAWS && periods < MOST_PERIODS && goes_on(g); quiet++) {
        for (unsigned i = 0; i < QUIET_PERIODS; i++, periods++)
            if (run_period(g)) quiet = 0;
        draw_state(g);
    }
}

linear_guess linear_guess_new(pool *p, const problem *q, uint32_t warmup, const u32_vec *offered) {
    linear_guess g = {p, q, q->period ? q->period : 1, simulator_new(p, q->net),
                      .seen = NEW_ARRAY(p, uint8_t, q->net->nodes.count)};
    u32_append(p, &g.offered, offered->at, offered->count);
    for (uint32_t t = 0; t < warmup; t++) {
        evaluate(&g);
        simulator_latch(g.simulator, NULL);
    }
    g.span = span_new(p, q->net, g.simulator->state);
    for (unsigned i = 0; i < FIRST_PERIODS && goes_on(&g); i++) run_period(&g);
    linear_guess_weaken(&g);
    return g;
}
