/* A term has only gates and cells. This gives the flattened result what a term cannot say: its clocks, its resets, the
 * cells that have no initial value, and each flip-flop's own pins, with the gates that model them, which are no sites.
 */
#include "base/hash.h"
#include "netlist/clocks.h"
#include "netlist/resets.h"
#include "transforms/wrapper.h"

typedef struct {
    const wrapper *wrapper;
    pool *scratch;
    netlist *netlist;
    uint32_t *input_number; /* for each input node of the source */
    hash_map copies;        /* of the source's gates before asynchronous pins, by node and copy */
    u32_vec with_core_pins; /* positions of the cells whose pins their own copy of the core drives */
    size_t made_synchronous;
} finisher;

static node_id input_of_copy(const finisher *f, node_id source_input, size_t copy) {
    const wrapper *w = f->wrapper;
    return f->netlist->inputs
        .at[w->first_ports.at[f->input_number[source_input]] + (w->is_tripled[source_input] ? copy : 0)];
}

static void add_control(finisher *f, cell_control control) {
    vec_push(f->netlist->pool, &f->netlist->controls, control);
}

/* The node of this copy that has the value of a source's node, or NO_NODE if that depends on a cell. Gates are copied
 * only for a circuit with resets: without any, the result must be the very circuit that the theorem speaks of. */
static node_id copy_of_port_logic(finisher *f, node_id id, const cell_role *role, name_id block, unsigned depth) {
    enum { DEEPEST = 1000 };
    const netlist *source = f->wrapper->source;
    const node *v = &source->nodes.at[id];
    if (v->kind <= NODE_INPUT) return v->kind == NODE_INPUT ? input_of_copy(f, id, role->copy) : id;
    if (v->kind == NODE_CELL || depth > DEEPEST) return NO_NODE;
    uint64_t key = (uint64_t)block << 32 | id;
    const uint32_t *known = map_find(&f->copies, key);
    if (known) return *known;
    node_id a = copy_of_port_logic(f, v->a, role, block, depth + 1), copy = NO_NODE;
    node_id b = is_binary(v) ? copy_of_port_logic(f, v->b, role, block, depth + 1) : a;
    node_id neutral = v->kind == NODE_AND;
    if (v->kind == NODE_BUF || (is_binary(v) && (a == neutral || b == neutral)))
        copy = a == neutral ? b : a;
    else if (v->kind == NODE_NOT && a <= CONSTANT_1)
        copy = !a;
    else if (a != NO_NODE && b != NO_NODE && source->resets.count)
        copy = netlist_add(f->netlist, (node){.kind = v->kind, .a = a, .b = b, .block = block});
    return *map_at(&f->copies, key, copy);
}

static void add_source_pins(finisher *f, node_id cell, const cell_role *role) {
    const netlist *source = f->wrapper->source;
    control_vec own = netlist_controls_of(source, source->cells.at[role->source_cell]);
    name_id block = f->netlist->nodes.at[cell].block;
    size_t first = f->netlist->controls.count;
    vec_each (original, &own) {
        if (original->synchronous) return;
        cell_control pin = control_behind_inverters(source, *original);
        pin.cell = cell;
        pin.node = copy_of_port_logic(f, pin.node, role, block, 0);
        pin.value = copy_of_port_logic(f, pin.value, role, block, 0);
        if (pin.node != NO_NODE && pin.value != NO_NODE) {
            if (pin.node > CONSTANT_1) add_control(f, pin);
        } else if (pin.value <= CONSTANT_1 || source->domains.count) {
            f->netlist->controls.count = first;
            vec_push(f->scratch, &f->with_core_pins, (uint32_t)(role - f->wrapper->roles.at));
            return;
        } else {
            /* The core's gates still do what this pin and the weaker ones do, at the clock's edge. */
            f->made_synchronous += role->copy == 0;
            return;
        }
    }
}

/* For each node of the source, its node in one copy of the core. That has the source's gates in their order. */
static node_id *nodes_of_core(const finisher *f, const netlist *flat, const node_id *seen, size_t copy) {
    const netlist *source = f->wrapper->source;
    name_id block = names_add(flat->names, pool_printf(f->scratch, "r%zu", copy));
    node_id *own = NEW_ARRAY(f->scratch, node_id, source->nodes.count), next = 0;
    while (next < netlist_size(flat) && !(is_gate(&flat->nodes.at[next]) && flat->nodes.at[next].block == block))
        next++;
    for (node_id id = 0; id < netlist_size(source); id++) {
        const node *v = &source->nodes.at[id];
        if (!is_gate(v)) continue;
        const node *gate = &f->netlist->nodes.at[own[id] = seen[next++]];
        own[v->a] = gate->a;
        own[v->b] = gate->b;
    }
    return own;
}

/* The core reads every signal of a pin, since it has the gates that model the pin. */
static void add_core_pins(finisher *f, const netlist *flat, const node_id *seen) {
    netlist *n = f->netlist;
    const netlist *source = f->wrapper->source;
    node_id *cores[COPIES];
    for (size_t j = 0; j < COPIES; j++) cores[j] = nodes_of_core(f, flat, seen, j);
    control_vec all = {0};
    for (size_t i = 0, passed = 0; i < n->cells.count; i++) {
        const cell_role *role = &f->wrapper->roles.at[i];
        bool from_core = passed < f->with_core_pins.count && f->with_core_pins.at[passed] == i;
        passed += from_core;
        control_vec own = from_core ? netlist_controls_of(source, source->cells.at[role->source_cell])
                                    : netlist_controls_of(n, n->cells.at[i]);
        vec_each (original, &own) {
            cell_control pin = from_core ? control_behind_inverters(source, *original) : *original;
            pin.cell = n->cells.at[i];
            if (from_core && pin.node > CONSTANT_1) pin.node = cores[role->copy][pin.node];
            if (from_core && pin.value > CONSTANT_1) pin.value = cores[role->copy][pin.value];
            vec_push(n->pool, &all, pin);
        }
    }
    n->controls = all;
}

static void add_clocks(const finisher *f) {
    const wrapper *w = f->wrapper;
    netlist *n = f->netlist;
    vec_each (input, &w->source->inputs)
        for (size_t j = 0; j < COPIES; j++)
            n->nodes.at[input_of_copy(f, *input, j)].clock_level = w->source->nodes.at[*input].clock_level;
    for (size_t i = 0; i < n->cells.count && n->domains.count; i++)
        n->nodes.at[n->cells.at[i]].domain =
            w->source->nodes.at[w->source->cells.at[w->roles.at[i].source_cell]].domain;
    if (w->options->triple_clock) triple_clocks(w, n);
    if (n->domains.count) netlist_add_ticks(n, NULL);
}

static void add_reset_pins(finisher *f, node_id cell, register_reset plan) {
    if (plan.pin)
        add_control(f, (cell_control){cell, input_of_copy(f, plan.pin->node, 0), plan.pin_value, true, false});
    vec_each (reset, &f->wrapper->source->resets) {
        bool is_the_pin = plan.pin && plan.pin->node == reset->node;
        if (plan.constant != NO_NODE && !is_the_pin)
            add_control(f, (cell_control){cell, input_of_copy(f, reset->node, 0), plan.constant, reset->level, true});
    }
}

static void add_pins(finisher *f, node_id cell, const cell_role *role) {
    const wrapper *w = f->wrapper;
    node_id start = f->netlist->nodes.at[cell].start;
    if (w->scheme == SCHEME_TMR)
        add_source_pins(f, cell, role);
    else if (w->registers && role->is_copy)
        add_reset_pins(f, cell, w->registers[role->source_cell]);
    else if (w->registers)
        add_reset_pins(f, cell, (register_reset){start, w->controller_pin, start});
}

/* A copy of TMR has the gates of its pins in its core, behind the voters, which serves unless the cells themselves are
 * compared. */
static bool pins_need_gates(const wrapper *w) { return w->scheme != SCHEME_TMR || w->options->error_output; }

/* Returns what each node of the flat netlist has become for its readers. */
static node_id *add_gates(finisher *f, const netlist *flat) {
    netlist *n = f->netlist;
    node_id *seen = NEW_ARRAY(f->scratch, node_id, flat->nodes.count);
    for (node_id id = 0; id < netlist_size(flat); id++) {
        node v = flat->nodes.at[id];
        seen[id] = v.kind == NODE_CELL && pins_need_gates(f->wrapper) ? netlist_under_controls(n, id, id, true) : id;
        if (!is_gate(&v)) continue;
        v.a = seen[v.a];
        v.b = seen[v.b];
        v.unknown = false;
        seen[id] = netlist_add(n, v);
    }
    return seen;
}

/* `if (x)` takes the else branch. So a cell that is set by its own input takes a simulator's x as 0. */
static void let_cells_ignore_x(finisher *f, const netlist *flat, const node_id *seen) {
    netlist *n = f->netlist;
    control_vec all = {0};
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i], input = seen[flat->nodes.at[cell].a];
        control_vec own = netlist_controls_of(n, cell);
        vec_each (control, &own) vec_push(n->pool, &all, *control);
        if (f->wrapper->roles.at[i].ignores_x && input > CONSTANT_1)
            vec_push(n->pool, &all, (cell_control){cell, input, CONSTANT_1, true, true});
    }
    n->controls = all;
}

/* Without a reset, only initial values can make the copies of time redundancy start alike. The scheme's own cells need
 * theirs only if a register has one, which it may then rely on without a reset. */
static void mark_unknown_cells(finisher *f) {
    const wrapper *w = f->wrapper;
    const netlist *source = w->source;
    if (w->scheme != SCHEME_TMR && !source->resets.count) return;
    bool all_unknown = source->cells.count > 0;
    vec_each (cell, &source->cells) all_unknown &= source->nodes.at[*cell].unknown;
    for (size_t i = 0; i < w->roles.count; i++) {
        const cell_role *role = &w->roles.at[i];
        node *cell = &f->netlist->nodes.at[f->netlist->cells.at[i]];
        cell->unknown = role->is_copy ? source->nodes.at[source->cells.at[role->source_cell]].unknown : all_unknown;
        cell->start &= !cell->unknown;
    }
}

static size_t registers_without_their_pins(const wrapper *w) {
    size_t count = 0;
    for (size_t i = 0; w->registers && i < w->source->cells.count; i++) {
        control_vec own = netlist_controls_of(w->source, w->source->cells.at[i]);
        count += own.count && !own.at->synchronous && !w->registers[i].pin;
    }
    return count;
}

hardened_circuit add_flip_flops(const wrapper *w, netlist *flat) {
    const netlist *source = w->source;
    pool *scratch = pool_new(w->pool);
    netlist *n = netlist_like(w->pool, flat);
    finisher f = {w, scratch, n, NEW_ARRAY(scratch, uint32_t, source->nodes.count), .copies.pool = scratch};
    for (uint32_t i = 0; i < source->inputs.count; i++) f.input_number[source->inputs.at[i]] = i;
    /* The inputs and the cells come before every gate, so they keep their numbers. */
    vec_reserve(w->pool, &n->nodes, flat->nodes.count);
    vec_each (v, &flat->nodes)
        if (v->kind == NODE_INPUT || v->kind == NODE_CELL) netlist_add(n, *v);
    vec_each (reset, &source->resets)
        for (size_t j = 0; j < (w->is_tripled[reset->node] ? COPIES : 1); j++)
            vec_push(w->pool, &n->resets, (reset_port){input_of_copy(&f, reset->node, j), reset->level});
    for (size_t i = 0; i < n->cells.count; i++) add_pins(&f, n->cells.at[i], &w->roles.at[i]);
    const node_id *seen = add_gates(&f, flat);
    vec_each (cell, &flat->cells) {
        node_id next = seen[flat->nodes.at[*cell].a];
        netlist_latch(n, *cell, w->registers ? netlist_under_controls(n, *cell, next, false) : next);
    }
    vec_each (output, &flat->outputs) netlist_output(n, output->name, seen[output->node]);
    if (w->registers) let_cells_ignore_x(&f, flat, seen);
    if (f.with_core_pins.count) add_core_pins(&f, flat, seen);
    add_clocks(&f);
    mark_unknown_cells(&f);
    if (n->resets.count) n->reset_cycles = resets_simulate(scratch, n).cycles;
    bool is_term = !n->resets.count && !n->domains.count && !netlist_reads_clock(n);
    hardened_circuit result = {n, is_term ? w->result : NULL, f.made_synchronous + registers_without_their_pins(w),
                               w->unprotected};
    pool_release(flat->nodes.at);
    pool_free(scratch);
    return result;
}
