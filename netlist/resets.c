/* Three-valued simulation with the resets asserted. From a wholly unknown state a value can only become known, and then
 * stays, so each node is visited once, however many cycles that takes. */
#include "netlist/resets.h"

#include <string.h>

#include "base/text.h"
#include "netlist/clocks.h"
#include "netlist/cones.h"

static reset_state simulate(pool *p, const netlist *n, bool x_is_0) {
    pool *scratch = pool_new(p);
    fanout f = netlist_fanout(scratch, n);
    reset_state s = {.values = memset(NEW_ARRAY(p, uint8_t, n->nodes.count), RESET_UNKNOWN, n->nodes.count)};
    s.values[CONSTANT_0] = 0;
    s.values[CONSTANT_1] = 1;
    u32_vec now = {0}, next_cycle = {0};
    u32_append(scratch, &now, (node_id[]){CONSTANT_0, CONSTANT_1}, 2);
    vec_each (reset, &n->resets) {
        s.values[reset->node] = reset->level;
        vec_push(scratch, &now, reset->node);
    }
    vec_each (input, &n->inputs) {
        if (!is_tick(&n->nodes.at[*input])) continue;
        s.values[*input] = 1;
        vec_push(scratch, &now, *input);
    }
    while (now.count) {
        node_id known = vec_pop(&now);
        for (uint32_t i = f.first[known]; i < f.first[known + 1]; i++) {
            node_id id = f.readers[i];
            const node *v = &n->nodes.at[id];
            if (s.values[id] != RESET_UNKNOWN) continue;
            if (v->kind == NODE_CELL)
                vec_push(scratch, &next_cycle, id);
            else if (x_is_0 || !v->unknown)
                s.values[id] = level_of_gate(v, s.values);
            if (s.values[id] != RESET_UNKNOWN) vec_push(scratch, &now, id);
        }
        if (now.count || !next_cycle.count) continue;
        s.cycles++;
        s.known_cells += next_cycle.count;
        vec_each (cell, &next_cycle) s.values[*cell] = s.values[n->nodes.at[*cell].a];
        u32_append(scratch, &now, next_cycle.at, next_cycle.count);
        next_cycle.count = 0;
    }
    if (!s.cycles) s.cycles = 1;
    pool_free(scratch);
    return s;
}

reset_state resets_simulate(pool *p, const netlist *n) { return simulate(p, n, false); }

reset_state resets_simulate_x_as_0(pool *p, const netlist *n) { return simulate(p, n, true); }

const reset_port *netlist_reset_at(const netlist *n, node_id id) {
    vec_each (reset, &n->resets)
        if (reset->node == id) return reset;
    return NULL;
}

#define assume(n, ...) vec_push((n)->pool, &(n)->assumptions, pool_printf((n)->pool, __VA_ARGS__))

/* How the phrase about a reset begins. */
static const char *asserted_for(pool *p, const netlist *n, const reset_port *reset) {
    return pool_printf(p, "%s is %d for at least ", node_name(n, reset->node), reset->level);
}

void netlist_assume_asserted(netlist *n, const reset_port *reset, uint32_t cycles) {
    assume(n, "%s%u cycle%s before cycle 0", asserted_for(n->pool, n, reset), cycles, plural(cycles));
}

static void start_from_reset(netlist *n, const place *cells) {
    reset_state s = resets_simulate_x_as_0(n->pool, n);
    vec_each (reset, &n->resets) netlist_assume_asserted(n, reset, s.cycles);
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id id = n->cells.at[i];
        node *cell = &n->nodes.at[id];
        const char *name = node_name(n, id), *file = cells ? cells[i].file : n->file ? n->file : n->name;
        if (s.values[id] != RESET_UNKNOWN) {
            cell->start = s.values[id];
            continue;
        }
        vec_push(n->pool, &n->start_assumptions, (uint32_t)n->assumptions.count);
        if (cell->unknown)
            assume(n, "%s starts at 0 (unknown in %s)", name, file);
        else
            assume(n, "%s starts at %d (its initial value in %s; the reset does not set it)", name, cell->start, file);
    }
    pool_release(s.values);
}

void netlist_start_zero_at(netlist *n, const place *cells) {
    if (n->powers_up) start_from_reset(n, cells);
    vec_each (cell, &n->cells) n->nodes.at[*cell].unknown = false;
    n->powers_up = false;
}

netlist *netlist_start_zero(pool *p, const netlist *original) {
    netlist *n = netlist_copy(p, original);
    netlist_start_zero_at(n, NULL);
    return n;
}

static void assume_held(netlist *n, const netlist *original, const reset_port *reset) {
    const char *opening = asserted_for(n->pool, original, reset);
    vec_each (phrase, &n->assumptions) {
        if (strncmp(*phrase, opening, strlen(opening)) != 0) continue;
        *phrase = pool_printf(n->pool, "%s, and then stays %d", *phrase, !reset->level);
        return;
    }
    assume(n, "%s stays %d", node_name(original, reset->node), !reset->level);
}

static bool *feeds_asynchronous_pins(pool *p, const netlist *n) {
    u32_vec pins = {0};
    vec_each (control, &n->controls)
        if (!control->synchronous) vec_push(p, &pins, control->node);
    return netlist_cone(p, n, pins.at, pins.count);
}

netlist *netlist_hold_resets(pool *p, const netlist *original, hold_options options) {
    if (!original->resets.count) return netlist_copy(p, original);
    fixed_vec ports = {0};
    vec_each (reset, &original->resets) vec_push(p, &ports, (fixed_node){reset->node, !reset->level});
    netlist *n = netlist_hold(p, original, ports, NULL, options);
    bool *feeds_pin = feeds_asynchronous_pins(p, original);
    held_port *held = n->held.at + original->held.count;
    vec_each (input, &original->inputs) {
        if (!netlist_reset_at(original, *input)) continue;
        held->is_reset = true;
        held++->asynchronous = feeds_pin[*input];
    }
    pool_release(feeds_pin);
    vec_each (reset, &original->resets) assume_held(n, original, reset);
    n->powers_up = false;
    return n;
}

netlist *netlist_after_reset(pool *p, const netlist *n, hold_options options) {
    netlist *started = netlist_start_zero(p, n);
    if (!started->resets.count) return started;
    netlist *held = netlist_hold_resets(p, started, options);
    pool_release(started->nodes.at);
    return held;
}
