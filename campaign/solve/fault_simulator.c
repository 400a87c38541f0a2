/* Parallel fault simulation: each lane is a faulty circuit, and only the fan-out of the faults is simulated beside
 * the one fault-free run. */
#include "campaign/solve/fault_simulator.h"

#include <string.h>

#include "campaign/model/stimulus.h"

static node_id operand_in_part(fault_simulator *r, netlist *part, node_id id) {
    if (r->image[id] != NO_NODE) return r->image[id];
    if (r->lean.image[id] <= CONSTANT_1) return r->lean.image[id];
    vec_push(r->pool, &r->borrowed, id);
    return r->image[id] = netlist_input(part, NO_NAME);
}

/* The node of the part that has a gate's value anyway, or NO_NODE. */
static node_id equal_node(const node *gate) {
    if (gate->kind == NODE_BUF) return gate->a;
    node_id lower = gate->a < gate->b ? gate->a : gate->b;
    if (!is_binary(gate) || lower > CONSTANT_1) return NO_NODE;
    return lower == (gate->kind == NODE_OR) ? lower : gate->a ^ gate->b ^ lower;
}

static netlist *extract_part(fault_simulator *r, const bool *reached) {
    const netlist *n = r->testbench->running;
    netlist *part = netlist_new(r->pool, "faulty");
    r->image = NEW_ARRAY(r->pool, node_id, n->nodes.count);
    memset(r->image, 0xff, n->nodes.count * sizeof *r->image);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!reached[id]) continue;
        node copy = {.kind = v->kind, .start = v->start};
        if (v->kind == NODE_INPUT) copy = (node){.kind = NODE_BUF, .a = operand_in_part(r, part, id)};
        if (v->kind == NODE_CELL) vec_push(r->pool, &r->cells, id);
        if (is_gate(v)) {
            copy.a = operand_in_part(r, part, v->a);
            copy.b = operand_in_part(r, part, v->b);
        }
        r->image[id] = v->site ? NO_NODE : equal_node(&copy);
        if (r->image[id] == NO_NODE) r->image[id] = netlist_add(part, copy);
    }
    vec_each (cell, &r->cells) {
        node_id next = operand_in_part(r, part, n->nodes.at[*cell].a);
        netlist_latch(part, r->image[*cell], next);
    }
    return part;
}

static void find_assumed_inputs(fault_simulator *r) {
    const testbench *s = r->testbench;
    bool *is_read = NEW_ARRAY(r->pool, bool, s->net->nodes.count);
    is_read[s->monitor.broken] = true;
    mark_operands(s->net, is_read);
    for (uint32_t i = 0; i < s->driven_inputs; i++)
        if (is_read[s->net->inputs.at[i]]) vec_push(r->pool, &r->assumed_inputs, i);
    r->last_inputs = NEW_ARRAY(r->pool, lanes, s->driven_inputs);
}

fault_simulator *fault_simulator_new(pool *p, const classification *st, const u32_vec *indices, uint64_t seed) {
    fault_simulator *r = NEW(p, fault_simulator);
    *r = (fault_simulator){.pool = p,
                           .classification = st,
                           .testbench = st->testbench,
                           .seed = seed,
                           .powering = simulator_new(p, st->testbench->net)};
    u32_vec sites = {0};
    vec_each (index, indices) {
        const fault *f = &st->faults.at[*index];
        u32_append(p, &sites, (node_id[]){f->site, f->other}, 2);
        if (f->cell_count) u32_append(p, &sites, f->cells, f->cell_count);
        r->has_glitches |= f->kind == FAULT_SET;
        r->bars_resets = testbench_bars_resets(st->testbench, f->kind);
    }
    r->lean =
        r->bars_resets || seed == TEST_SEQUENCES_SEED ? st->testbench->without_resets : st->testbench->with_resets;
    r->good = simulator_new(p, r->lean.net);
    r->good->state = r->powering->state;
    r->faulty = simulator_new(
        p, extract_part(r, netlist_reached(p, r->testbench->net, &r->testbench->fanout, sites.at, sites.count)));
    r->good_next = NEW_ARRAY(p, lanes, r->cells.count);
    r->latching = NEW_ARRAY(p, lanes, r->cells.count);
    if (testbench_assumes(r->testbench)) find_assumed_inputs(r);
    return r;
}

lanes *fault_simulator_state(const fault_simulator *r) {
    lanes *state = NEW_ARRAY(r->pool, lanes, r->cells.count);
    for (size_t i = 0; i < r->cells.count; i++) state[i] = lanes_all(r->testbench->net->nodes.at[r->cells.at[i]].start);
    return state;
}

/* Random inputs would soon end every run. The user's vectors stay as they are. */
static void keep_assumption(fault_simulator *r, simulator *run) {
    const testbench *s = r->testbench;
    const lanes *broken = &run->low[run == r->good ? r->lean.image[s->monitor.broken] : s->monitor.broken];
    bool may_redraw = r->seed != VECTORS_SEED || r->cycle < s->power_up;
    for (unsigned turn = 0; may_redraw && turn < MOST_REDRAWS; turn++) {
        lanes breaking = lanes_without(*broken, r->broken);
        if (!lanes_any(breaking)) break;
        vec_each (i, &r->assumed_inputs) {
            lanes other = stimulus_redrawn(r->seed, r->cycle, *i, turn, r->last_inputs[*i]);
            run->inputs[*i] = lanes_select(breaking, run->inputs[*i], s->is_reset[*i] ? lanes_all(false) : other);
        }
        simulator_evaluate(run, NULL, 0);
    }
    r->broken = *broken;
    vec_each (i, &r->assumed_inputs) r->last_inputs[*i] = run->inputs[*i];
}

static void run_fault_free(fault_simulator *r, simulator *run, size_t inputs) {
    for (size_t i = 0; i < inputs; i++) {
        bool is_barred = r->bars_resets && r->testbench->is_reset[i];
        run->inputs[i] = is_barred ? lanes_all(false) : stimulus_input(r->classification, r->seed, r->cycle, i);
    }
    simulator_evaluate(run, NULL, 0);
    if (testbench_assumes(r->testbench)) keep_assumption(r, run);
    simulator_latch(run, NULL);
}

void fault_simulator_enter(fault_simulator *r, uint32_t cycle) {
    const testbench *s = r->testbench;
    const node *nodes = s->net->nodes.at;
    r->cycle = cycle;
    if (cycle < s->power_up) {
        run_fault_free(r, r->powering, cycle ? s->driven_inputs : s->net->inputs.count);
        for (size_t i = 0; i < r->cells.count; i++) r->good_next[i] = r->powering->low[nodes[r->cells.at[i]].a];
        return;
    }
    run_fault_free(r, r->good, s->driven_inputs);
    for (size_t i = 0; i < r->borrowed.count; i++) r->faulty->inputs[i] = fault_simulator_good(r, r->borrowed.at[i]);
    for (size_t i = 0; i < r->cells.count; i++) {
        r->good_next[i] = fault_simulator_good(r, nodes[r->cells.at[i]].a);
        if (r->has_glitches) r->latching[i] = stimulus_latching(r->seed, cycle, r->cells.at[i]);
    }
}

/* A bridge needs the values of its drivers, from an evaluation without it. */
static void add_strikes(fault_simulator *r, const injection *a) {
    if (!lanes_any(a->active)) return;
    const fault *f = a->fault;
    fault_effect effect = fault_effects[f->kind];
    lanes own = r->faulty->low[r->image[f->site]], other = r->faulty->low[r->image[f->other]];
    const lanes forced[FORCED_VALUES] = {lanes_all(false),      lanes_all(true),     a->value, other,
                                         lanes_and(own, other), lanes_or(own, other)};
    for (uint32_t i = 0; i < fault_site_count(f); i++)
        vec_push(r->pool, &r->strikes,
                 (lane_strike){r->image[fault_site(f, i)], effect.does, a->active, forced[effect.value]});
}

static void evaluate(fault_simulator *r, const injection *injections, size_t count) {
    bool has_bridges = false, sorted = true;
    for (size_t i = 0; i < count; i++) has_bridges |= kind_in(injections[i].fault->kind, BRIDGE_KINDS);
    if (has_bridges) simulator_evaluate(r->faulty, NULL, 0);
    r->strikes.count = 0;
    for (size_t i = 0; i < count; i++) add_strikes(r, &injections[i]);
    for (size_t i = 1; i < r->strikes.count; i++) sorted &= r->strikes.at[i - 1].node <= r->strikes.at[i].node;
    if (!sorted) strikes_sort(&r->strikes);
    simulator_evaluate(r->faulty, r->strikes.at, r->strikes.count);
}

static lanes read_rail(const fault_simulator *r, const lanes *rail, node_id id) {
    return r->image[id] == NO_NODE ? fault_simulator_good(r, id) : rail[r->image[id]];
}

static lanes differs(const fault_simulator *r, node_id id) {
    lanes good = fault_simulator_good(r, id);
    return lanes_or(lanes_xor(read_rail(r, r->faulty->low, id), good),
                    lanes_xor(read_rail(r, r->faulty->high, id), good));
}

static lanes any_differs(const fault_simulator *r, const watch_vec *watches) {
    lanes any = lanes_all(false);
    vec_each (w, watches) {
        lanes wrong = differs(r, w->nodes[0]);
        if (w->count == REPLICAS) {
            lanes second = differs(r, w->nodes[1]), third = differs(r, w->nodes[2]);
            wrong = lanes_select(wrong, lanes_and(second, third), lanes_or(second, third));
        }
        any = lanes_or(any, wrong);
    }
    return any;
}

static lanes surely_differs(const fault_simulator *r, node_id id) {
    return lanes_select(fault_simulator_good(r, id), read_rail(r, r->faulty->low, id),
                        lanes_not(read_rail(r, r->faulty->high, id)));
}

static lanes shows(const fault_simulator *r) {
    lanes any = lanes_all(false);
    vec_each (cell, &r->cells)
        if (testbench_holds(r->testbench, *cell)) any = lanes_or(any, surely_differs(r, *cell));
    vec_each (id, &r->testbench->ports) any = lanes_or(any, surely_differs(r, *id));
    return any;
}

static lanes raised_by_fault(const fault_simulator *r, node_id id) {
    return lanes_without(read_rail(r, r->faulty->low, id), fault_simulator_good(r, id));
}

symptoms fault_simulator_step(fault_simulator *r, lanes *state, const injection *injections, size_t count) {
    const testbench *s = r->testbench;
    if (r->cycle < s->power_up) {
        fault_simulator_heal(r, state, lanes_all(true));
        return (symptoms){0};
    }
    r->faulty->state = state;
    evaluate(r, injections, count);
    simulator_latch(r->faulty, r->faulty->low == r->faulty->high ? NULL : r->latching);
    symptoms seen = {.loss = read_rail(r, r->faulty->high, s->loss),
                     .sure_loss = read_rail(r, r->faulty->low, s->loss),
                     .alarm = raised_by_fault(r, s->alarm),
                     .safe = read_rail(r, r->faulty->low, s->safe),
                     .restart = fault_simulator_good(r, s->restart),
                     .mechanism_inputs = lanes_without(any_differs(r, &s->mechanism_inputs), r->broken),
                     .mechanism_outputs = lanes_without(any_differs(r, &s->mechanism_outputs), r->broken)};
    seen.report = lanes_without(lanes_or(seen.alarm, raised_by_fault(r, s->notice)), r->broken);
    if (r->classification->asked & ASK_HIDE && testbench_can_report(s)) {
        seen.shows = shows(r);
        seen.resetting = lanes_or(fault_simulator_good(r, s->monitor.resetting), r->broken);
    }
    for (size_t i = 0; i < r->cells.count; i++) {
        lanes *sum = r->cells.at[i] < s->end ? &seen.hardened_cells : &seen.any_cells;
        *sum = lanes_or(*sum, lanes_xor(state[i], r->good_next[i]));
    }
    seen.any_cells = lanes_or(seen.any_cells, seen.hardened_cells);
    seen.hardened_cells = lanes_without(seen.hardened_cells, r->broken);
    return seen;
}

void fault_simulator_heal(const fault_simulator *r, lanes *state, lanes which) {
    if (!lanes_any(which)) return;
    for (size_t i = 0; i < r->cells.count; i++) state[i] = lanes_select(which, state[i], r->good_next[i]);
}
