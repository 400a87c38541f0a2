/* Guesses an invariant from random runs with faults: the parities of cells that hold in them. Each has a guard for the
 * states that break it: the power-up, those after an excuse, and those after so many of a limited number of faults. */
#include "checker/search/guess.h"

#include <string.h>

#include "checker/linear/span.h"
#include "checker/search/random_runs.h"

enum {
    WIDEST_PARITY = 8, /* cells; each more doubles its clauses */
    NEAREST_SITES = 16,
    GUESS_CYCLES = 48,
    CYCLES_AFTER_BREACH = 16
};

/* States in which a parity need not hold, since a guard can tell them apart. */
typedef struct {
    const lanes *state;
    lanes used;
    uint32_t level;
} sample;
typedef VEC(sample) sample_vec;

struct guess {
    pool *pool;
    job *job;
    const netlist *net;
    const survey *survey;
    simulator *simulator;
    rng random;
    span steady;
    sample_vec early;     /* of the power-up; the level is the cycle */
    sample_vec late;      /* after some of a limited number of faults; the level is how many may still come */
    uint32_t faults_left; /* in the states that are being seen */
    VEC(const bool *) breaches;
};

static bool can_differ(const guess *g, uint32_t position) { return g->survey->reached[g->net->cells.at[position]]; }

static void see_steady_state(guess *g, const lanes *state, lanes used) {
    lanes *seen = NEW_ARRAY(g->pool, lanes, g->net->cells.count);
    for (size_t i = 0; i < g->net->cells.count; i++)
        seen[i] = lanes_select(used, lanes_all(g->survey->state[i]), state[i]);
    span_add(&g->steady, seen);
    pool_release(seen);
}

/* All lanes are in the same cycle. */
static void see_state(void *observer, const lanes *state) {
    guess *g = observer;
    uint32_t cycle = 0;
    while (cycle < g->survey->timers.count && !lanes_any(state[g->survey->timers.at[cycle]])) cycle++;
    bool is_early = cycle < g->survey->timers.count;
    lanes used = unexcused_lanes(g->survey, state);
    if (!is_early && g->faults_left == g->job->problem.faults.most_faults)
        see_steady_state(g, state, used);
    else if (lanes_any(used))
        vec_push(g->pool, is_early ? &g->early : &g->late,
                 (sample){pool_copy(g->pool, state, g->net->cells.count, sizeof *state), used,
                          is_early ? cycle : g->faults_left});
}

/* Returns whether a run fails. The runs without faults get furthest before an alarm. */
static bool sample_runs(guess *g) {
    const problem *q = &g->job->problem;
    see_state(g, g->simulator->state);
    for (uint32_t faults = 0; faults <= (g->job->sites.count ? 2 : 0); faults++) {
        random_plan plan = random_plan_at(&g->job->sites, &g->job->sites, random_run_length(q) + GUESS_CYCLES, faults);
        plan.most_faults = faults < 2 ? faults : UINT32_MAX;
        g->faults_left = q->faults.most_faults > plan.most_faults ? q->faults.most_faults - plan.most_faults : 0;
        plan.observe = see_state;
        plan.observer = g;
        trace found = {0};
        if (!random_runs_refute(g->pool, g->simulator, q, &plan, &found)) continue;
        job_refute(g->job, &found, ENGINE_SEARCH, "random fault simulation");
        return true;
    }
    return false;
}

/* The site that drives the cell, and then the nearest sites that read it. */
static u32_vec sites_from_driver(pool *p, const guess *g, size_t position) {
    const node *nodes = g->net->nodes.at;
    u32_vec near = {0}, sites = {0};
    vec_push(p, &near, g->survey->drivers[position]);
    for (size_t i = 0; i < near.count && sites.count <= NEAREST_SITES && nodes[near.at[0]].site; i++) {
        node_id id = near.at[i];
        if (nodes[id].site) vec_push(p, &sites, id);
        for (uint32_t r = g->survey->readers.first[id]; r < g->survey->readers.first[id + 1]; r++) {
            bool is_new = is_gate(&nodes[g->survey->readers.readers[r]]);
            vec_each (earlier, &near) is_new &= *earlier != g->survey->readers.readers[r];
            if (is_new) vec_push(p, &near, g->survey->readers.readers[r]);
        }
    }
    return sites;
}

/* A second fault may hide the first from its comparison. Chance would seldom find such a pair. */
static void sample_hidden_faults(guess *g) {
    const problem *q = &g->job->problem;
    simulator *s = g->simulator;
    pool *scratch = pool_new(g->pool);
    simulator_reset(s);
    for (size_t cycle = 0; cycle < q->faults.quiet + CYCLES_AFTER_BREACH; cycle++)
        step_without_faults(g->simulator, &g->job->problem, &g->random);
    const lanes *state = pool_copy(scratch, s->state, g->net->cells.count, sizeof *state);
    g->faults_left = q->faults.most_faults ? q->faults.most_faults - 2 : 0;
    for (size_t first = 0; first < g->net->cells.count; first += LANES / NEAREST_SITES) {
        strike_vec strikes = {0};
        for (unsigned lane = 0; lane < LANES && first + lane / NEAREST_SITES < g->net->cells.count;
             lane += NEAREST_SITES) {
            u32_vec sites = sites_from_driver(scratch, g, first + lane / NEAREST_SITES);
            for (unsigned i = 1; i < sites.count; i++)
                for (unsigned which = 0; which < 2; which++) {
                    vec_push(scratch, &strikes, (lane_strike){sites.at[which * i], .does = SABOTAGE_FLIP});
                    lane_set(&vec_last(&strikes).where, lane + i - 1);
                }
        }
        strikes_sort(&strikes);
        memcpy(s->state, state, g->net->cells.count * sizeof *state);
        simulator_evaluate(s, strikes.at, strikes.count);
        simulator_latch(s, NULL);
        see_state(g, s->state);
    }
    pool_free(scratch);
}

guess *guess_new(pool *p, job *j, const survey *parts, simulator *s) {
    const netlist *n = j->problem.net;
    guess *g = NEW(p, guess);
    *g = (guess){p, j, n, parts, s, .faults_left = j->problem.faults.most_faults};
    for (size_t i = 0; i < n->cells.count; i++) s->state[i] = lanes_all(parts->state[i]);
    g->steady = span_new(p, n, s->state);
    simulator_reset(s);
    if (sample_runs(g)) return NULL;
    if (most_at_once(&j->problem.faults) > 1) sample_hidden_faults(g);
    return g;
}

void guess_weaken(guess *g, const transition_system *s, const bool *state) {
    lanes *cells = g->simulator->state;
    for (size_t i = 0; i < g->net->cells.count; i++) cells[i] = lanes_all(state[i]);
    vec_push(g->pool, &g->breaches, pool_copy(g->pool, state, s->state_size, sizeof *state));
    g->faults_left = 0;
    for (size_t i = s->faults_left; i < s->ticks_due; i++) g->faults_left += state[i];
    for (unsigned cycle = 0; cycle < CYCLES_AFTER_BREACH && lanes_any(unexcused_lanes(g->survey, cells)); cycle++) {
        see_state(g, cells);
        step_without_faults(g->simulator, &g->job->problem, &g->random);
    }
}

bool guess_has_left(const guess *g, const cube *c) {
    vec_each (state, &g->breaches) {
        bool is_inside = true;
        vec_each (x, c) is_inside &= (*state)[*x / 2 - 1] != (*x & 1);
        if (is_inside) return true;
    }
    return false;
}

/* Unless it is empty of states. */
static void add_cube(pool *p, cube_vec *cubes, cube c) {
    u32_sort(c.at, c.count);
    size_t kept = 0;
    vec_each (x, &c) {
        if (kept && c.at[kept - 1] == (*x ^ 1)) return;
        if (!kept || c.at[kept - 1] != *x) c.at[kept++] = *x;
    }
    c.count = kept;
    vec_push(p, cubes, c);
}

static void add_implication(pool *p, cube_vec *cubes, size_t from, size_t to) {
    cube breach = {0};
    u32_append(p, &breach, (literal[]){state_bit(from, true), state_bit(to, false)}, 2);
    add_cube(p, cubes, breach);
}

/* The timers run out in turn, and no fault comes meanwhile. */
static void add_power_up(pool *p, const guess *g, cube_vec *cubes) {
    uint32_t quiet = g->job->problem.faults.quiet;
    for (uint32_t t = 0; t < g->survey->timers.count; t++) {
        if (t) add_implication(p, cubes, g->survey->timers.at[t - 1], g->survey->timers.at[t]);
        if (t < quiet) add_implication(p, cubes, g->survey->timers.at[t], g->net->cells.count + quiet - t - 1);
    }
}

/* Of the positions of cells. */
static relation_vec steady_parities(pool *p, const guess *g) {
    const classes *c = &g->steady.classes;
    relation_vec all = {0};
    for (uint32_t i = 0; i < g->net->cells.count; i++) {
        if (leads_class(c, i)) continue;
        vec_push(p, &all, (relation){.is_odd = c->leaders[i] & 1});
        if (c->leaders[i] / 2) vec_push(p, &vec_last(&all).cells, c->position[c->leaders[i] / 2]);
        vec_push(p, &vec_last(&all).cells, i);
    }
    relation_vec longer = span_relations(p, &g->steady);
    vec_each (r, &longer) {
        vec_each (cell, &r->cells) *cell = c->position[*cell];
        if (r->cells.count <= WIDEST_PARITY) vec_push(p, &all, *r);
    }
    return all;
}

static lanes parity_broken(const relation *r, const lanes *state) {
    lanes sum = lanes_all(r->is_odd);
    vec_each (cell, &r->cells) sum = lanes_xor(sum, state[*cell]);
    return sum;
}

/* One more than the highest level at which the parity is broken, or 0. */
static uint32_t level_above(const sample_vec *samples, const relation *r) {
    uint32_t above = 0;
    vec_each (s, samples)
        if (s->level >= above && lanes_any(lanes_and(parity_broken(r, s->state), s->used))) above = s->level + 1;
    return above;
}

/* The states in which the parity is claimed: late enough, after few enough faults, and without an excuse that could
 * bear on it. */
static cube guard_of(pool *p, const guess *g, const transition_system *s, const relation *r) {
    cube guard = {0};
    uint32_t holds_from = level_above(&g->early, r), faults_left = level_above(&g->late, r);
    if (faults_left) vec_push(p, &guard, state_bit(s->faults_left + faults_left - 1, true));
    if (holds_from) vec_push(p, &guard, state_bit(g->survey->timers.at[holds_from - 1], false));
    bool is_reached = false;
    vec_each (cell, &r->cells) is_reached |= can_differ(g, *cell);
    vec_each (excuse, &g->survey->excuses)
        if (is_reached || !can_differ(g, *excuse / 2)) vec_push(p, &guard, state_bit(*excuse / 2, *excuse & 1));
    return guard;
}

cube_vec guess_cubes(pool *p, const guess *g, const transition_system *s) {
    cube_vec cubes = {0};
    add_power_up(p, g, &cubes);
    for (size_t i = s->faults_left + 1; i < s->ticks_due; i++) add_implication(p, &cubes, i, i - 1);
    relation_vec parities = steady_parities(p, g);
    vec_each (r, &parities) {
        cube guard = guard_of(p, g, s, r);
        for (uint32_t values = 0; !(values >> r->cells.count); values++) {
            if (__builtin_parity(values) == r->is_odd) continue;
            cube breach = {0};
            u32_append(p, &breach, guard.at, guard.count);
            for (size_t i = 0; i < r->cells.count; i++)
                vec_push(p, &breach, state_bit(r->cells.at[i], values >> i & 1));
            add_cube(p, &cubes, breach);
        }
    }
    return cubes;
}
