/* Moves resets out of the logic and onto the flip-flops' pins, where they cost no gates. A cell latches its input only
 * while its pins are inactive, so that input may be replaced by its cofactor. And a gate can go if it equals an operand
 * both while an asynchronous pin is inactive and while that pin holds its cells. Neither step is needed to be right, so
 * only the first few signals that drive pins get them. */
#include "formats/core/pins.h"

#include "netlist/clocks.h"
#include "netlist/cones.h"
#include "netlist/hold.h"

enum { MOST_SIGNALS = 8 };

typedef struct {
    fixed_node asserted;
    const node_id *if_inactive; /* the cofactor of each node */
} pin_signal;

typedef struct {
    pool *scratch;
    netlist *netlist;
    bool keeps_sites;
    VEC(pin_signal) signals;
} mover;

static bool is_driven_by(const netlist *n, const cell_control *control, fixed_node asserted) {
    cell_control root = control_behind_inverters(n, *control);
    return root.node == asserted.node && root.level == asserted.value;
}

static node_id *cofactor_at(const mover *m, node_id id, bool value) {
    return netlist_cofactor(m->scratch, m->netlist, (fixed_vec){&(fixed_node){id, value}, 1, 1});
}

/* NULL if there are too many. */
static const node_id *inactive_cofactor(mover *m, fixed_node asserted) {
    vec_each (known, &m->signals)
        if (known->asserted.node == asserted.node && known->asserted.value == asserted.value) return known->if_inactive;
    if (m->signals.count == MOST_SIGNALS) return NULL;
    vec_push(m->scratch, &m->signals, (pin_signal){asserted, cofactor_at(m, asserted.node, !asserted.value)});
    return vec_last(&m->signals).if_inactive;
}

/* Passes only gates that have no name, one at a time. */
static node_id behind_nameless_gates(const netlist *n, node_id id, const node_id *equal) {
    for (;;) {
        const node *v = &n->nodes.at[id];
        if (!is_binary(v) || v->name || (equal[v->a] != equal[id] && equal[v->b] != equal[id])) return id;
        id = equal[v->b] == equal[id] ? v->b : v->a;
    }
}

static node_id input_while_inactive(mover *m, node_id input, const cell_control *control) {
    cell_control root = control_behind_inverters(m->netlist, *control);
    const node_id *equal = inactive_cofactor(m, (fixed_node){root.node, root.level});
    return !equal ? input : m->keeps_sites ? behind_nameless_gates(m->netlist, input, equal) : equal[input];
}

/* Returns the input of each cell. */
static node_id *place_pins(mover *m) {
    netlist *n = m->netlist;
    size_t resets = m->keeps_sites ? 0 : n->resets.count < MOST_SIGNALS ? n->resets.count : MOST_SIGNALS;
    const node_id *if_asserted[MOST_SIGNALS];
    for (size_t r = 0; r < resets; r++) if_asserted[r] = cofactor_at(m, n->resets.at[r].node, n->resets.at[r].level);
    node_id *inputs = NEW_ARRAY(m->scratch, node_id, n->cells.count);
    control_vec placed = {0};
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i], input = n->nodes.at[cell].a;
        control_vec own = netlist_controls_of(n, cell);
        vec_each (control, &own) {
            if (control->synchronous && m->keeps_sites) continue;
            vec_push(n->pool, &placed, *control);
            input = input_while_inactive(m, input, control);
        }
        for (size_t r = 0; r < resets; r++) {
            fixed_node reset = {n->resets.at[r].node, n->resets.at[r].level};
            bool is_new = input > CONSTANT_1 && if_asserted[r][input] <= CONSTANT_1;
            vec_each (control, &own) is_new &= !is_driven_by(n, control, reset);
            if (!is_new) continue;
            vec_push(n->pool, &placed, (cell_control){cell, reset.node, if_asserted[r][input], reset.value, true});
            input = input_while_inactive(m, input, &vec_last(&placed));
        }
        inputs[i] = input;
    }
    n->controls = placed;
    return inputs;
}

/* The signal at its active level, and the cells that it then holds at a constant whatever their other pins do. */
static fixed_vec held_by(const mover *m, fixed_node asserted) {
    const netlist *n = m->netlist;
    fixed_vec fixed = {0};
    vec_push(m->scratch, &fixed, asserted);
    vec_each (cell, &n->cells) {
        control_vec own = netlist_controls_of(n, *cell);
        bool is_forced = own.count && !own.at->synchronous && own.at->value <= CONSTANT_1;
        if (is_forced && is_driven_by(n, own.at, asserted))
            vec_push(m->scratch, &fixed, (fixed_node){*cell, own.at->value});
    }
    return fixed;
}

/* Only the first gate behind the cells goes, which is the one that models the pin. A later one is the design's own, and
 * keeps out the x of a simulator that has not yet seen an edge at the pin. */
static void find_idle_gates(const mover *m, const pin_signal *signal, node_id *same) {
    const netlist *n = m->netlist;
    fixed_vec held = held_by(m, signal->asserted);
    if (held.count == 1) return;
    const node_id *active = netlist_cofactor(m->scratch, n, held), *inactive = signal->if_inactive;
    bool *reads_signal = NEW_ARRAY(m->scratch, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        reads_signal[id] = id == signal->asserted.node || (is_gate(v) && (reads_signal[v->a] || reads_signal[v->b]));
        if (!is_binary(v) || v->name || reads_signal[v->a] == reads_signal[v->b]) continue;
        node_id operand = reads_signal[v->a] ? v->b : v->a;
        if (inactive[operand] == inactive[id] && active[operand] == active[id]) same[id] = operand;
    }
}

/* For each node, an earlier one that always has its value, or else itself. */
static node_id *equal_nodes(const mover *m) {
    node_id size = netlist_size(m->netlist), *same = NEW_ARRAY(m->scratch, node_id, size);
    for (node_id id = 0; id < size; id++) same[id] = id;
    vec_each (signal, &m->signals) find_idle_gates(m, signal, same);
    for (node_id id = 0; id < size; id++) same[id] = same[same[id]];
    return same;
}

static bool *mark_read(pool *p, const netlist *n) {
    u32_vec roots = {0};
    u32_append(p, &roots, n->cells.at, n->cells.count);
    vec_each (output, &n->outputs) vec_push(p, &roots, output->node);
    vec_each (control, &n->controls) u32_append(p, &roots, (node_id[]){control->node, control->value}, 2);
    return netlist_cone(p, n, roots.at, roots.count);
}

/* Uses the netlist up. */
static netlist *move_resets(pool *p, netlist *n, bool keeps_sites) {
    if (!n->controls.count && (keeps_sites || !n->resets.count)) return n;
    mover m = {pool_new(p), n, keeps_sites, {0}};
    const bool *was_read = mark_read(m.scratch, n);
    const node_id *inputs = place_pins(&m), *same = equal_nodes(&m);
    for (size_t i = 0; i < n->cells.count; i++) netlist_latch(n, n->cells.at[i], inputs[i]);
    vec_each (v, &n->nodes) {
        v->a = same[v->a];
        v->b = same[v->b];
    }
    vec_each (output, &n->outputs) output->node = same[output->node];
    bool *live = mark_read(m.scratch, n);
    for (node_id id = 0; id < netlist_size(n); id++)
        live[id] |= keeps_sites || !was_read[id] || !is_gate(&n->nodes.at[id]);
    netlist *moved = netlist_hold(p, n, (fixed_vec){0}, live, (hold_options){0});
    pool_release(n->nodes.at);
    pool_free(m.scratch);
    return moved;
}

netlist *pins_keeping_sites(pool *p, const netlist *n) {
    return netlist_wire_clocks(move_resets(p, netlist_without_ticks(p, n), true));
}

static void release_held_resets(netlist *n) {
    control_vec resets = {0}, all = {0};
    size_t ties = 0;
    vec_each (held, &n->held) {
        if (!held->is_reset) {
            n->held.at[ties++] = *held;
            continue;
        }
        node_id input = netlist_input(n, names_add(n->names, held->name));
        vec_push(n->pool, &resets,
                 (cell_control){.node = input, .level = !held->value, .synchronous = !held->asynchronous});
    }
    n->held.count = ties;
    if (!resets.count) return;
    vec_each (cell, &n->cells) {
        control_vec own = netlist_controls_of(n, *cell);
        for (int synchronous = 0; synchronous < 2; synchronous++) {
            vec_each (reset, &resets)
                if (reset->synchronous == synchronous)
                    vec_push(n->pool, &all,
                             (cell_control){*cell, reset->node, n->nodes.at[*cell].start, reset->level, synchronous});
            vec_each (control, &own)
                if (control->synchronous == synchronous) vec_push(n->pool, &all, *control);
        }
    }
    n->controls = all;
}

netlist *pins_for_synthesis(pool *p, const netlist *original) {
    netlist *n = move_resets(p, netlist_without_ticks(p, original), false);
    release_held_resets(n);
    return netlist_wire_clocks(n);
}
