/* Turns a gated or divided clock into an edge of a port and an enable.
 *
 * A flip-flop's output rises when its own clock ticks, it is 0, and it latches 1.
 *
 * A gate has a parent clock, and one phase of that in which it is idle: constant whatever its other inputs are. If
 * these can change only in the idle phase, the gate passes whole pulses or none, and its value in the open phase says
 * which. Any other logic may glitch, and is refused. */
#include "formats/normalise/tracer.h"

enum { DEEPEST_CLOCK = 500 };

typedef struct {
    tracer *tracer;
    node_id reader; /* the cell whose clock is traced */
    u32_vec cone;
    origin parent;
    bool idle_phase, idle_level;
    origin variables[TABLE_PINS]; /* of the tables; the first is the parent */
    size_t variable_count;
    truth_table passes;
    node_id culprit; /* an input of the gate that can change in the open phase */
} clock_gate;

static clock_edge edge_of(tracer *t, node_id reader, origin rising);

static _Noreturn void refuse(const tracer *t, node_id reader, const char *why) {
    const cell_note *note = note_of(t, reader);
    fail_at(t->normaliser->scratch, note->where, "the clock '%s' of '%s' %s", driver_name(t->draft, note->clock),
            node_name(t->draft, reader), why);
}

/* False if there are too many variables. */
static bool operand_table(clock_gate *g, node_id id, truth_table *truth) {
    const tracer *t = g->tracer;
    origin own = t->origins[id];
    if (t->reads_clock[id] || own <= HIGH) {
        *truth = own > HIGH ? t->truths[id] : own ? UINT64_MAX : 0;
        return true;
    }
    size_t i = 0;
    while (i < g->variable_count && g->variables[i] / 2 != own / 2) i++;
    if (i == TABLE_PINS) return false;
    if (i == g->variable_count) g->variables[g->variable_count++] = own;
    *truth = own == g->variables[i] ? pin_truth[i] : ~pin_truth[i];
    return true;
}

/* The last node of the cone, as a function of the parent and of the signals that meet it. */
static bool cone_table(clock_gate *g, const u32_vec *cone, truth_table *truth) {
    tracer *t = g->tracer;
    vec_each (id, cone) {
        const node *v = &t->draft->nodes.at[*id];
        t->reads_clock[*id] =
            ends_cone(t, *id) ? t->origins[*id] == g->parent : t->reads_clock[v->a] || t->reads_clock[v->b];
        truth_table a = pin_truth[0], b = a;
        if (t->reads_clock[*id] && !ends_cone(t, *id) && !(operand_table(g, v->a, &a) && operand_table(g, v->b, &b)))
            return false;
        t->truths[*id] = v->kind == NODE_NOT && !ends_cone(t, *id) ? ~a : v->kind == NODE_OR ? a | b : a & b;
    }
    return operand_table(g, vec_last(cone), truth);
}

static truth_table in_phase(truth_table truth, bool phase) {
    truth_table half = phase ? (truth & pin_truth[0]) >> 1 : truth & ~pin_truth[0];
    return half | half << 1;
}

/* Behind another gate a latch stays open while that passes nothing, which does no harm. */
static bool is_steady_latch(clock_gate *g, const cell_note *note) {
    u32_vec cone = walk_cone(g->tracer, note->clock);
    truth_table open = 0;
    bool fits = cone_table(g, &cone, &open);
    pool_release(cone.at);
    if (!note->falling_edge) open = ~open;
    return fits && !note->asynchronous_count && in_phase(open, g->idle_phase) == UINT64_MAX &&
           !(in_phase(open, !g->idle_phase) & g->passes);
}

static bool is_steady(clock_gate *g, node_id id) {
    const tracer *t = g->tracer;
    if (!t->cell_number[id]) return false;
    const cell_note *note = note_of(t, id);
    if (note->is_latch) return is_steady_latch(g, note);
    return note->clock != NO_NODE && (t->origins[note->clock] ^ note->falling_edge) == (g->parent ^ !g->idle_phase);
}

static bool is_gate_of(clock_gate *g, origin parent) {
    const tracer *t = g->tracer;
    g->parent = g->variables[0] = parent;
    g->variable_count = 1;
    truth_table truth;
    if (!cone_table(g, &g->cone, &truth)) return false;
    truth_table low = in_phase(truth, false);
    g->idle_phase = low && ~low;
    truth_table idle = in_phase(truth, g->idle_phase);
    if (idle && ~idle) return false;
    g->idle_level = idle;
    g->passes = in_phase(truth, !g->idle_phase) ^ idle;
    vec_each (id, &g->cone) {
        if (!ends_cone(t, *id) || t->origins[*id] <= HIGH || t->origins[*id] == parent || is_steady(g, *id)) continue;
        g->culprit = t->origins[*id] / 2;
        return false;
    }
    return true;
}

/* A port can be no enable, so if there is one it is the parent. */
static void find_parent(clock_gate *g) {
    const tracer *t = g->tracer;
    u32_vec ports = {0}, flip_flops = {0};
    vec_each (id, &g->cone) {
        origin own = t->origins[*id];
        if (!ends_cone(t, *id) || own <= HIGH || (t->cell_number[*id] && note_of(t, *id)->is_latch)) continue;
        vec_push(t->normaliser->scratch, t->cell_number[*id] ? &flip_flops : &ports, own);
    }
    const u32_vec *candidates = ports.count ? &ports : &flip_flops;
    vec_each (candidate, candidates)
        if (is_gate_of(g, *candidate)) return;
    if (ports.count > 1)
        refuse(t, g->reader,
               pool_printf(t->normaliser->scratch,
                           "is made by logic of the ports '%s' and '%s', and can glitch; put the enable behind a "
                           "latch, or choose one clock with --tie",
                           node_name(t->draft, ports.at[0] / 2), node_name(t->draft, ports.at[1] / 2)));
    if (!g->culprit || !ports.count)
        refuse(t, g->reader, "is made by logic that can glitch; take it from one flip-flop, or from a clock gate");
    refuse(t, g->reader,
           pool_printf(t->normaliser->scratch,
                       "can glitch, since '%s' may change while '%s' is %d; put it behind a latch that is closed then",
                       node_name(t->draft, g->culprit), node_name(t->draft, g->parent / 2), !g->idle_phase));
}

/* Whether the gate passes the pulse. Before the pulse its latches show their data, and after it what they `stored`. */
static node_id passes_pulse(const clock_gate *g, bool stored) {
    tracer *t = g->tracer;
    netlist *n = t->draft;
    vec_each (id, &g->cone) {
        const node v = n->nodes.at[*id];
        origin own = t->origins[*id];
        node_id *copy = &t->copies[*id];
        if (ends_cone(t, *id)) {
            bool is_latch = own > HIGH && t->cell_number[*id] && note_of(t, *id)->is_latch;
            if (is_latch) traced(t, *id)->gated = g->parent ^ g->idle_phase;
            if (own > HIGH && own != g->parent && note_of(t, *id)->asynchronous_count) t->reset_enable = own / 2;
            if (is_latch && stored) traced(t, *id)->is_stored = true;
            *copy = own <= HIGH ? own : own == g->parent ? !g->idle_phase : is_latch && stored ? own / 2 : *id;
            continue;
        }
        node_id a = t->copies[v.a], b = t->copies[v.b];
        *copy = a == v.a && b == v.b ? *id
                : v.kind == NODE_NOT ? inverse_of(n, a)
                : v.kind == NODE_AND ? both_of(n, a, b)
                : v.kind == NODE_OR  ? either_of(n, a, b)
                                     : a;
    }
    node_id open = t->copies[vec_last(&g->cone)];
    return g->idle_level ? inverse_of(n, open) : open;
}

static clock_edge edge_of_gate(tracer *t, node_id reader, origin rising) {
    clock_gate g = {t, reader, .cone = walk_cone(t, rising / 2)};
    find_parent(&g);
    bool ends_pulse = g.idle_level != rising % 2;
    node_id passes = passes_pulse(&g, false);
    if (ends_pulse) {
        node_id glitch = glitch_of(t->draft, passes);
        passes = passes_pulse(&g, true);
        passes = either_of(t->draft, both_of(t->draft, passes, inverse_of(t->draft, glitch)), glitch);
    }
    clock_edge edge = edge_of(t, reader, g.parent ^ (g.idle_phase != ends_pulse));
    edge.enable = both_of(t->draft, edge.enable, passes);
    edge.is_gated = true;
    return edge;
}

static clock_edge edge_of_divider(tracer *t, node_id reader, origin rising) {
    netlist *n = t->draft;
    node_id cell = rising / 2;
    const cell_note *note = note_of(t, cell);
    if (note->is_latch) refuse(t, reader, "comes from a latch, and can glitch; take it from a flip-flop");
    if (note->clock == NO_NODE) refuse(t, reader, "comes from a flip-flop that has no clock");
    clock_edge edge = *trace_clock(t, cell);
    node_id before = note->seen, after = n->nodes.at[cell].a;
    edge.enable = rising % 2 ? both_of(n, before, inverse_of(n, after)) : both_of(n, inverse_of(n, before), after);
    edge.divider = cell;
    edge.divider_rises = rising % 2 == 0;
    return edge;
}

/* The edge at which the origin goes from 0 to 1. */
static clock_edge edge_of(tracer *t, node_id reader, origin rising) {
    if (rising <= HIGH || hold_of(t->normaliser, rising / 2))
        fail_at(t->normaliser->scratch, note_of(t, reader)->where,
                "the clock of '%s' never ticks: it is constant, held or not connected", node_name(t->draft, reader));
    if (origin_kind(t, rising) == NODE_INPUT)
        return (clock_edge){.port = rising / 2, .falling = rising % 2, .enable = CONSTANT_1};
    const uint32_t *known = map_find(&t->edge_numbers, rising);
    if (known) return t->edges.at[*known];
    if (++t->depth > DEEPEST_CLOCK) refuse(t, reader, "passes too many dividers");
    clock_edge edge = (origin_kind(t, rising) == NODE_CELL ? edge_of_divider : edge_of_gate)(t, reader, rising);
    t->depth--;
    map_at(&t->edge_numbers, rising, (uint32_t)t->edges.count);
    vec_push(t->normaliser->scratch, &t->edges, edge);
    return edge;
}

static origin acting(const tracer *t, control_note pin) { return t->origins[pin.node] ^ !pin.level; }

/* A divider's asynchronous pin makes an edge between two ticks, which only a flip-flop that it holds too ignores. */
static void refuse_edges_from_pins(const tracer *t, node_id cell, const clock_edge *edge) {
    const cell_note *divider = note_of(t, edge->divider), *own = note_of(t, cell);
    for (size_t i = 0; i < divider->asynchronous_count; i++) {
        control_note pin = divider->asynchronous[i];
        bool is_harmless = acting(t, pin) == LOW || t->origins[pin.value] == !edge->divider_rises;
        for (size_t j = 0; j < own->asynchronous_count; j++)
            is_harmless |= acting(t, own->asynchronous[j]) == acting(t, pin);
        if (!is_harmless)
            refuse(t, cell,
                   pool_printf(t->normaliser->scratch,
                               "gets an edge when '%s' resets its divider; give the flip-flop that reset too",
                               driver_name(t->draft, pin.node)));
    }
}

const clock_edge *trace_clock(tracer *t, node_id cell) {
    netlist *n = t->draft;
    traced_cell *own = traced(t, cell);
    const cell_note *note = note_of(t, cell);
    if (own->edge.port) return &own->edge;
    if (own->is_being_traced) refuse(t, cell, "is made by that very flip-flop");
    own->is_being_traced = true;
    own->edge = edge_of(t, cell, t->origins[note->clock] ^ note->falling_edge);
    node_id first = netlist_size(n);
    if (own->edge.divider) {
        refuse_edges_from_pins(t, cell, &own->edge);
        node_id glitch = glitch_of(n, note->clock);
        own->edge.enable = either_of(n, both_of(n, own->edge.enable, inverse_of(n, glitch)), glitch);
    }
    node_id kept = note->is_latch ? netlist_under_controls(n, cell, cell, true) : note->seen;
    netlist_latch(n, cell, choice_of(n, own->edge.enable, kept, n->nodes.at[cell].a));
    for (node_id id = first; id < netlist_size(n); id++) n->nodes.at[id].block = n->nodes.at[cell].block;
    return &own->edge;
}
