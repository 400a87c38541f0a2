/* Takes the clocks out of a draft. Traces each cell's clock to an edge of a port, drops the clock tree, and adds the
 * ticks if there is more than one such edge. */
#include "formats/normalise/tracer.h"
#include "netlist/cones.h"

/* For each node, whether an output or a cell's input depends on it in the same step. */
static bool *data_cone(const normaliser *s) {
    const netlist *n = s->draft;
    bool *is_data = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    vec_each (output, &n->outputs) is_data[output->node] = true;
    vec_each (cell, &n->cells) is_data[n->nodes.at[*cell].a] |= s->live[*cell];
    mark_operands(n, is_data);
    return is_data;
}

/* A glitch on the way to a cell's clock or to a latch's enable needs no tick to make it latch. */
static void add_ticks(const tracer *t) {
    netlist *n = t->draft;
    node_id *idle = NEW_ARRAY(t->normaliser->scratch, node_id, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i];
        if (!n->nodes.at[cell].domain) continue;
        const cell_note *note = note_of(t, cell);
        node_id kept = note->is_latch ? netlist_under_controls(n, cell, cell, true) : note->seen;
        idle[i] = choice_of(n, glitch_of(n, t->cells[i].edge.enable), kept, n->nodes.at[cell].a);
    }
    netlist_add_ticks(n, idle);
}

static void cover_added_nodes(const tracer *t) {
    normaliser *s = t->normaliser;
    bool *live = NEW_ARRAY(s->scratch, bool, t->draft->nodes.count);
    uint32_t *hold_number = NEW_ARRAY(s->scratch, uint32_t, t->draft->nodes.count);
    for (node_id id = 0; id < netlist_size(t->draft); id++) {
        live[id] = id >= t->size || s->live[id];
        hold_number[id] = id < t->size ? s->hold_number[id] : 0;
    }
    s->live = live;
    s->hold_number = hold_number;
}

/* What is read as data too stays, and the clock's port is then an input like any other. */
static void drop_clock_tree(const tracer *t) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    const bool *is_data = data_cone(s);
    bool *clocked = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    vec_each (declared, &s->notes->clocks) clocked[*declared] = true;
    for (size_t i = 0; i < n->cells.count; i++) clocked[t->cells[i].edge.port] = t->cells[i].edge.port != 0;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        node *v = &n->nodes.at[id];
        if (is_gate(v)) clocked[id] = clocked[v->a] || clocked[v->b];
        if (clocked[id] && !is_data[id]) s->live[id] = false;
        v->clock_level = clocked[id] && is_data[id] && v->kind == NODE_INPUT;
        if (v->clock_level)
            assume(s, "%s, a clock that is read as data too, may have either level in any cycle", node_name(n, id));
    }
    vec_each (pin, &n->controls)
        if (clocked[pin->node])
            fail_at(s->scratch, note_of(t, pin->cell)->where,
                    "a clock drives the asynchronous reset '%s' of '%s', which would act between two edges",
                    driver_name(n, pin->node), node_name(n, pin->cell));
}

static void assume_of_derived_clocks(const tracer *t) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    for (size_t i = 0; i < n->cells.count; i++) {
        n->gated_cells += t->cells[i].edge.is_gated;
        n->divided_cells += t->cells[i].edge.divider != 0;
    }
    if (!n->gated_cells && !n->divided_cells) return;
    if (t->reset_enable)
        assume(s, "an asynchronous reset of a clock gate's enable, such as %s, makes no clock edge",
               node_name(n, t->reset_enable));
    assume(s, "the clock tree is balanced: a flip-flop on a gated or divided clock samples with its root clock");
    assume(s, "a glitch at a clock gate or divider lets each flip-flop behind it latch or hold; other faults there "
              "make no edge of their own");
}

void normalise_clock(normaliser *s) {
    bool has_pins = s->notes->clocks.count > 0;
    vec_each (note, &s->notes->cells) has_pins |= note->clock != NO_NODE || note->asynchronous_count;
    if (!has_pins) return;
    tracer t = tracer_new(s);
    note_asynchronous_pins(&t);
    vec_each (cell, &s->draft->cells) {
        const cell_note *note = note_of(&t, *cell);
        if (s->live[*cell] && note->clock != NO_NODE && !note->is_latch) trace_clock(&t, *cell);
    }
    wire_gating_latches(&t);
    clock_other_latches(&t);
    assume_of_derived_clocks(&t);
    name_clocks(&t);
    if (s->draft->domains.count) add_ticks(&t);
    cover_added_nodes(&t);
    drop_clock_tree(&t);
}
