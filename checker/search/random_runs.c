/* Random fault simulation: 256 runs from the initial state, with faults as often as the rules allow. */
#include "checker/search/random_runs.h"

#include "base/hash.h"
#include "faultsem/pace.h"

enum { SPARE_CYCLES = 24, CYCLES_PER_TICK = 3, LONGEST_RUN = 20000, NO_LANE = LANES };

typedef struct {
    pool *pool;
    simulator *simulator;
    const problem *problem;
    const random_plan *plan;
    rng random;
    uint32_t cycle, most_faults, faults[LANES];
    fault_pace paces[LANES];
    uint32_t struck[LANES]; /* in this cycle, with the faults that the plan spares */
    bool *ticked;           /* by input */
    strike_vec strikes;
    lanes *choices;
    lanes sticky, frozen; /* their inputs change seldom, and hardly ever */
} random_runs;

random_plan random_plan_at(const u32_vec *suspects, const u32_vec *all, uint32_t cycles, uint64_t seed) {
    random_plan plan = {.seed = seed, .cycles = cycles, .most_faults = UINT32_MAX, .partners = {suspects, all}};
    rng random = {.seed = ~seed};
    for (unsigned lane = 0; lane < LANES; lane++)
        plan.first[lane] = suspects->count ? suspects->at[random_below(&random, suspects->count)] : NO_NODE;
    return plan;
}

void random_plan_pair(random_plan *plan, const job *j) {
    const u32_vec *cells = &j->copies.cells;
    if (j->problem.faults.most_faults == 1 || j->problem.period > 1 || !cells->count) return;
    plan->next_copy = j->copies.next;
    rng random = {.seed = hash_pair(plan->seed, 0)};
    for (unsigned lane = 0; lane < LANES; lane += 3) plan->first[lane] = cells->at[random_below(&random, cells->count)];
}

uint32_t random_run_length(const problem *q) {
    uint32_t wanted = q->faults.quiet + q->faults.k * (q->ticks.count ? CYCLES_PER_TICK : 1) + SPARE_CYCLES;
    return wanted < LONGEST_RUN ? wanted : LONGEST_RUN;
}

static lanes rarely(rng *random) { return lanes_thinned(lanes_all(true), random, 2); }

/* Inputs that stay as they are let counters run, and keep an upset from being overwritten before the next fault. */
static void draw_inputs(random_runs *h, uint32_t cycle) {
    if (cycle < h->plan->scripted_cycles) {
        size_t inputs = h->problem->net->inputs.count;
        for (size_t i = 0; i < inputs; i++) h->simulator->inputs[i] = h->plan->script[cycle * inputs + i];
        return;
    }
    lanes moving = lanes_select(h->sticky, lanes_all(true), rarely(&h->random));
    lanes waiting = {{0}};
    for (unsigned lane = 0; lane < LANES; lane++)
        if (h->faults[lane] && !pace_allows_fault(h->problem, &h->paces[lane])) lane_set(&waiting, lane);
    moving = lanes_without(moving, lanes_and(h->frozen, waiting));
    size_t changing_inputs = h->problem->net->inputs.count - (cycle ? h->problem->power_up_inputs : 0);
    for (size_t i = 0; i < changing_inputs; i++) {
        lanes *input = &h->simulator->inputs[i];
        lanes changing = lanes_without(moving, lanes_and(h->sticky, lanes_random(&h->random)));
        *input = lanes_select(cycle ? changing : lanes_all(true), *input, lanes_biased(&h->random));
    }
    simulator_thin_inputs(h->simulator, h->problem, &h->random);
}

static node_id draw_partner(random_runs *h, unsigned lane, uint64_t dice) {
    const random_plan *plan = h->plan;
    if (plan->next_copy && dice >> 63) {
        node_id copy = plan->next_copy[plan->first[lane]];
        return dice >> 62 & 1 ? plan->next_copy[copy] : copy;
    }
    const u32_vec *partners = plan->partners[dice >> 32 & 1];
    bool same = !partners->count || (dice >> 33) % 3 == 0;
    return same ? plan->first[lane] : partners->at[random_below(&h->random, partners->count)];
}

static node_id draw_site(random_runs *h, unsigned lane) {
    const random_plan *plan = h->plan;
    uint64_t dice = random_word(&h->random);
    if (!pace_allows_fault(h->problem, &h->paces[lane])) return NO_NODE;
    if (h->faults[lane] >= h->most_faults || plan->first[lane] == NO_NODE) return NO_NODE;
    if (plan->struck_from && !h->faults[lane]) return h->cycle < plan->struck_from[lane] ? NO_NODE : plan->first[lane];
    /* A first fault that is one of few takes its time, so that it meets many states. */
    uint32_t spare = plan->cycles - (plan->cycles > h->problem->faults.k ? h->problem->faults.k : 0);
    uint32_t odds = h->faults[lane] ? 2 : h->most_faults == UINT32_MAX ? 4 : 2 + spare / 5;
    if (dice % odds) return NO_NODE;
    return h->faults[lane] ? draw_partner(h, lane, dice) : plan->first[lane];
}

/* Returns how many different sites the lane strikes in this cycle. */
static uint32_t draw_sites(random_runs *h, unsigned lane, node_id *sites) {
    sites[0] = draw_site(h, lane);
    if (sites[0] == NO_NODE) return 0;
    uint32_t count = 1, allowed = pace_faults_allowed(h->problem, &h->paces[lane]);
    for (uint32_t tries = 1; tries < allowed && h->faults[lane] + count < h->most_faults; tries++) {
        sites[count] = draw_partner(h, lane, random_word(&h->random));
        bool is_new = true;
        for (uint32_t i = 0; i < count; i++) is_new &= sites[i] != sites[count];
        count += is_new;
    }
    return count;
}

static void draw_strikes(random_runs *h) {
    h->strikes.count = 0;
    for (unsigned lane = 0; lane < LANES; lane++) {
        node_id sites[MOST_AT_ONCE];
        h->struck[lane] = draw_sites(h, lane, sites);
        for (uint32_t i = 0; i < h->struck[lane]; i++) {
            if (!h->faults[lane]++ && h->plan->spares_first) continue;
            vec_push(h->pool, &h->strikes,
                     (lane_strike){.node = sites[i], .does = fault_effects[h->problem->faults.model].does});
            lane_set(&vec_last(&h->strikes).where, lane);
        }
    }
    strikes_sort(&h->strikes);
}

static void advance_paces(random_runs *h) {
    for (unsigned lane = 0; lane < LANES; lane++) {
        simulator_read_ticks(h->simulator, h->problem, lane, h->ticked);
        pace_advance(h->problem, &h->paces[lane], h->struck[lane], h->ticked);
    }
}

/* Some lanes latch all glitches alike, since a comparator is fooled only by two equal errors. */
static void latch(random_runs *h) {
    simulator *s = h->simulator;
    lanes alike = rarely(&h->random), common = lanes_random(&h->random);
    uint64_t seed = random_word(&h->random);
    for (size_t i = 0; i < s->net->cells.count && s->low != s->high; i++)
        if (lanes_any(simulator_glitching(s, s->net->nodes.at[s->net->cells.at[i]].a)))
            h->choices[i] = lanes_select(alike, lanes_random(&(rng){seed, LANE_WORDS * i}), common);
    simulator_latch(s, h->choices);
}

static void record(const random_runs *h, unsigned lane, pool *p, trace *t) {
    const simulator *s = h->simulator;
    const netlist *n = s->net;
    trace_cycle *cycle = trace_extend(p, t, n);
    for (size_t i = 0; i < n->inputs.count; i++) cycle->inputs[i] = lane_get(&s->inputs[i], lane);
    vec_each (strike, &h->strikes)
        if (lane_get(&strike->where, lane)) cycle_add_site(p, cycle, strike->node);
    for (size_t i = 0; i < n->cells.count && cycle->site != NO_NODE; i++)
        if (lane_get(&s->state[i], lane)) vec_push(p, &cycle->latch_1, n->cells.at[i]);
}

static void note_outcomes(const random_runs *h, uint32_t cycle, lanes newly_lost, lanes lost_before,
                          lane_outcome *outcomes) {
    for (unsigned lane = 0; lane < LANES; lane++) {
        if (lane_get(&lost_before, lane)) continue;
        if (!cycle) outcomes[lane] = (lane_outcome){0};
        if (h->faults[lane] && !outcomes[lane].faults) outcomes[lane].struck_at = cycle;
        if (lane_get(&newly_lost, lane)) outcomes[lane].lost_at = cycle;
        outcomes[lane].faults = h->faults[lane];
    }
}

static lanes run_plan(pool *p, simulator *s, const problem *q, const random_plan *plan, lane_outcome *outcomes,
                      unsigned recorded, trace *t) {
    pool *scratch = pool_new(p);
    random_runs h = {
        scratch, s, q, plan, {.seed = plan->seed}, .choices = NEW_ARRAY(scratch, lanes, q->net->cells.count)};
    h.sticky = rarely(&h.random);
    h.frozen = rarely(&h.random);
    for (unsigned lane = 0; lane < LANES; lane++) h.paces[lane] = pace_start(scratch, q);
    h.ticked = NEW_ARRAY(scratch, bool, q->net->inputs.count);
    h.most_faults = plan->most_faults;
    if (q->faults.most_faults && q->faults.most_faults < h.most_faults) h.most_faults = q->faults.most_faults;
    simulator_reset(s);
    lanes lost = {{0}};
    for (uint32_t cycle = 0; cycle < plan->cycles && (outcomes || plan->observe || !lanes_any(lost)); cycle++) {
        pool_poll(p);
        draw_inputs(&h, h.cycle = cycle);
        draw_strikes(&h);
        simulator_evaluate(s, h.strikes.at, h.strikes.count);
        if (outcomes) note_outcomes(&h, cycle, s->high[q->bad], lost, outcomes);
        lost = lanes_or(lost, s->high[q->bad]);
        advance_paces(&h);
        latch(&h);
        if (recorded != NO_LANE) record(&h, recorded, p, t);
        if (plan->observe) plan->observe(plan->observer, s->state);
    }
    pool_free(scratch);
    return lost;
}

lanes random_runs_simulate(pool *p, simulator *s, const problem *q, const random_plan *plan, lane_outcome *outcomes) {
    return run_plan(p, s, q, plan, outcomes, NO_LANE, NULL);
}

bool random_runs_refute(pool *p, simulator *s, const problem *q, const random_plan *plan, trace *found) {
    lanes lost = random_runs_simulate(p, s, q, plan, NULL);
    if (!lanes_any(lost)) return false;
    run_plan(p, s, q, plan, NULL, lanes_take(&lost), found);
    return true;
}
