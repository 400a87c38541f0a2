/* Finds the power-up, the cells' drivers and the comparisons of a problem, from its structure and from random runs
 * without faults. They only guide a proof. */
#include "checker/search/survey.h"

enum { SURVEYED_CYCLES = 48 };

static void find_special_cells(pool *p, survey *v) {
    const netlist *n = v->problem->net;
    node_id last_timer = CONSTANT_0;
    for (uint32_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i];
        vec_each (excuse, &v->problem->excuses)
            if (*excuse / 2 == cell) vec_push(p, &v->excuses, 2 * i + (*excuse & 1));
        if (!n->nodes.at[cell].start || n->nodes.at[cell].a != last_timer || v->reached[cell]) continue;
        vec_push(p, &v->timers, i);
        last_timer = cell;
    }
}

static void find_drivers(pool *p, survey *v) {
    const netlist *n = v->problem->net;
    level *later = NEW_ARRAY(p, level, n->nodes.count); /* after the power-up */
    for (node_id id = 0; id < netlist_size(n); id++) later[id] = id <= CONSTANT_1 ? (level)id : LEVEL_GLITCH;
    vec_each (timer, &v->timers) later[n->cells.at[*timer]] = LEVEL_0;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (is_gate(&n->nodes.at[id]) && !n->nodes.at[id].site) later[id] = level_of_gate(&n->nodes.at[id], later);
    v->drivers = NEW_ARRAY(p, node_id, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id id = n->nodes.at[n->cells.at[i]].a;
        for (const node *g; g = &n->nodes.at[id], is_gate(g) && !g->site && g->kind != NODE_NOT;) {
            if (is_binary(g) && (later[g->a] == LEVEL_GLITCH) == (later[g->b] == LEVEL_GLITCH)) break;
            id = later[g->a] == LEVEL_GLITCH ? g->a : g->b;
        }
        v->drivers[i] = id;
    }
    pool_release(later);
}

lanes unexcused_lanes(const survey *v, const lanes *state) {
    lanes used = lanes_all(true);
    vec_each (excuse, &v->excuses) used = lanes_without(used, lanes_xor(state[*excuse / 2], lanes_all(*excuse & 1)));
    return used;
}

void step_without_faults(simulator *s, const problem *q, rng *random) {
    simulator_draw_inputs(s, q, random);
    simulator_evaluate(s, NULL, 0);
    simulator_latch(s, NULL);
}

static void watch_usual_cycles(pool *p, survey *v, simulator *s) {
    const netlist *n = v->problem->net;
    bool *has_been_0 = NEW_ARRAY(p, bool, n->nodes.count);
    rng random = {0};
    simulator_reset(s);
    for (size_t cycle = 0; cycle < v->timers.count + SURVEYED_CYCLES; cycle++) {
        step_without_faults(s, v->problem, &random);
        lanes used = cycle < v->timers.count ? lanes_all(false) : unexcused_lanes(v, s->state);
        for (node_id id = 0; id < netlist_size(n); id++) {
            has_been_0[id] |= lanes_any(lanes_without(used, s->low[id]));
            v->value[id] |= lanes_any(lanes_and(used, s->low[id]));
        }
        unsigned lane = lanes_take(&used);
        for (size_t i = 0; i < n->cells.count && lane < LANES; i++) v->state[i] = lane_get(&s->state[i], lane);
    }
    for (node_id id = 0; id < netlist_size(n); id++) v->is_constant[id] = has_been_0[id] != v->value[id];
    pool_release(has_been_0);
}

static void try_upsets(pool *p, survey *v, simulator *s) {
    const netlist *n = v->problem->net;
    v->is_noticed = NEW_ARRAY(p, bool, n->nodes.count);
    for (size_t first = 0; first < n->cells.count; first += LANES) {
        for (size_t i = 0; i < n->cells.count; i++) s->state[i] = lanes_all(v->state[i]);
        for (unsigned lane = 0; lane < LANES && first + lane < n->cells.count; lane++) {
            lanes upset = {{0}};
            lane_set(&upset, lane);
            s->state[first + lane] = lanes_xor(s->state[first + lane], upset);
        }
        step_without_faults(s, v->problem, &(rng){.seed = first});
        lanes unnoticed = unexcused_lanes(v, s->state);
        for (unsigned lane = 0; lane < LANES && first + lane < n->cells.count; lane++)
            v->is_noticed[n->cells.at[first + lane]] = !lane_get(&unnoticed, lane);
    }
}

survey survey_of(pool *p, const job *j, simulator *s) {
    const netlist *n = j->problem.net;
    survey v = {&j->problem, netlist_fanout(p, n), .state = NEW_ARRAY(p, bool, n->cells.count),
                .is_constant = NEW_ARRAY(p, bool, n->nodes.count), .value = NEW_ARRAY(p, bool, n->nodes.count)};
    v.reached = netlist_reached(p, n, &v.readers, j->sites.at, j->sites.count);
    find_special_cells(p, &v);
    find_drivers(p, &v);
    watch_usual_cycles(p, &v, s);
    try_upsets(p, &v, s);
    return v;
}

bool is_comparison(const survey *v, node_id id) {
    const node *gate = &v->problem->net->nodes.at[id];
    return is_binary(gate) && v->is_constant[id] && !v->is_constant[gate->a] && !v->is_constant[gate->b];
}
