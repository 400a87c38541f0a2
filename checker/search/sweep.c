/* Finds the faults that do harm only in a rare cycle, such as the last round of a cipher, which faults at random times
 * would miss. Each is followed for a few cycles only, with the inputs held. */
#include "checker/search/sweep.h"

#include <string.h>

enum { MOST_EVALUATIONS = 500000000 };

typedef struct {
    simulator *simulator;
    const problem *problem;
    const sweep_plan *plan;
    rng random;
    lanes *state, *choices; /* by cell */
    lane_strike strikes[LANES];
} sweeper;

/* Returns the lanes that fail, and says of each after how many cycles. */
static lanes follow(sweeper *w, size_t strikes, uint32_t lost_after[LANES]) {
    simulator *s = w->simulator;
    size_t cells = s->net->cells.count;
    memcpy(s->state, w->state, cells * sizeof *s->state);
    lanes lost = {{0}};
    for (uint32_t cycle = 0; cycle <= w->plan->followed; cycle++) {
        simulator_evaluate(s, w->strikes, cycle ? 0 : strikes);
        lanes newly = lanes_without(s->high[w->problem->bad], lost);
        lost = lanes_or(lost, newly);
        for (unsigned lane; (lane = lanes_take(&newly)) < LANES;) lost_after[lane] = cycle;
        simulator_latch(s, w->choices);
    }
    return lost;
}

/* Returns whether there was news. */
static bool strike_cycle(sweeper *w, const u32_vec *sites, uint32_t cycle) {
    uint32_t lost_after[LANES];
    for (size_t i = 0; i < w->simulator->net->cells.count; i++) w->choices[i] = lanes_random(&w->random);
    lanes lost_anyway = follow(w, 0, lost_after);
    bool has_news = false;
    for (size_t first = 0; first < sites->count; first += LANES) {
        size_t count = sites->count - first < LANES ? sites->count - first : LANES;
        size_t shift = random_below(&w->random, LANES);
        for (size_t i = 0; i < count; i++) {
            w->strikes[i] = (lane_strike){sites->at[first + i], .does = fault_effects[w->problem->faults.model].does};
            lane_set(&w->strikes[i].where, (unsigned)((i + shift) % LANES));
        }
        lanes lost = lanes_without(follow(w, count, lost_after), lost_anyway);
        for (unsigned lane; (lane = lanes_take(&lost)) < LANES;)
            has_news |= w->plan->found(w->plan->listener, w->strikes[(lane + LANES - shift) % LANES].node,
                                       (lane_outcome){1, cycle, cycle + lost_after[lane]});
    }
    return has_news;
}

void sweep_sites(pool *p, simulator *s, const problem *q, const u32_vec *sites, const sweep_plan *plan) {
    size_t cells = q->net->cells.count, runs = (sites->count / LANES + 2) * plan->cycles;
    if (runs * (plan->followed + 1) > MOST_EVALUATIONS / q->net->nodes.count) return;
    pool *scratch = pool_new(p);
    sweeper w = {s,
                 q,
                 plan,
                 {.seed = plan->seed},
                 NEW_ARRAY(scratch, lanes, cells),
                 .choices = NEW_ARRAY(scratch, lanes, cells)};
    simulator_reset(s);
    for (uint32_t cycle = 0; cycle < plan->cycles; cycle++) {
        pool_poll(p);
        simulator_draw_inputs(s, q, &w.random);
        memcpy(w.state, s->state, cells * sizeof *w.state);
        /* Each try deals the sites to other lanes. */
        while (cycle >= q->faults.quiet && strike_cycle(&w, sites, cycle)) pool_poll(p);
        memcpy(s->state, w.state, cells * sizeof *w.state);
        simulator_evaluate(s, NULL, 0);
        if (lanes_any(s->high[q->bad])) break;
        simulator_latch(s, NULL);
    }
    pool_free(scratch);
}
