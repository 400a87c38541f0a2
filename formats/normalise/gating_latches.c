/* The latch of a clock gate is open just before each pulse, and so is a wire to the flip-flops that the pulse's first
 * edge clocks. Those on its second edge read what the latch has stored. */
#include "formats/normalise/tracer.h"
#include "netlist/cones.h"

typedef struct {
    tracer *tracer;
    bool *is_data;   /* outputs, or cells other than these latches, read it */
    origin *idle_at; /* for a gate that has been rewritten: the clock that it takes to be 0 */
} rewirer;

static _Noreturn void refuse(const tracer *t, node_id latch, const char *why) {
    fail_at(t->normaliser->scratch, note_of(t, latch)->where, "the latch '%s' gates a clock, and %s",
            node_name(t->draft, latch), why);
}

/* The gate's value if its operands' `copies` decide it, or else NO_NODE. */
static node_id constant_of(const tracer *t, const node *v) {
    node_id a = t->copies[v->a], b = t->copies[v->b], winner = v->kind == NODE_OR;
    if (v->kind == NODE_NOT) return a == NO_NODE ? a : !a;
    return a == winner || b == winner ? winner : a == b ? a : NO_NODE;
}

/* Yosys puts a multiplexer on the enable before a latch's data. Here the clock has the level that opens the latch. */
static void take_clock_out_of_data(rewirer *r, node_id latch) {
    tracer *t = r->tracer;
    origin low = traced(t, latch)->gated;
    u32_vec cone = walk_cone(t, traced(t, latch)->data);
    vec_each (id, &cone) {
        node *v = &t->draft->nodes.at[*id];
        if (ends_cone(t, *id)) {
            origin other = t->cell_number[*id] ? traced(t, *id)->gated : LOW;
            if (other && other != low) refuse(t, latch, "reads the latch of another clock's gate");
            t->copies[*id] = v->kind == NODE_INPUT && *id == low / 2 ? low % 2 : NO_NODE;
            continue;
        }
        t->copies[*id] = constant_of(t, v);
        bool reads_clock = t->copies[v->a] != NO_NODE || t->copies[v->b] != NO_NODE;
        if ((r->idle_at[*id] && r->idle_at[*id] != low) ||
            (reads_clock && (t->copies[*id] == NO_NODE ? r->is_data[*id] : *id == vec_last(&cone))))
            refuse(t, latch, "its data is made of that clock");
        if (!reads_clock || t->copies[*id] != NO_NODE) continue;
        r->idle_at[*id] = low;
        if (t->copies[v->a] != NO_NODE)
            v->a = t->copies[v->a];
        else
            v->b = t->copies[v->b];
    }
    pool_release(cone.at);
}

static void wire_latch(tracer *t, node_id latch) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    node *state = &n->nodes.at[latch];
    name_id name = state->name;
    if (!traced(t, latch)->is_stored) {
        vec_push(s->scratch, &s->wired_latches, latch);
        state->name = NO_NAME;
    } else if (name) {
        name = names_add(n->names, pool_printf(s->scratch, "%s while open", node_name(n, latch)));
    }
    node_id data = traced(t, latch)->data;
    n->nodes.at[note_of(t, latch)->seen] =
        (node){.kind = NODE_BUF, .a = data, .b = data, .name = name, .site = state->site, .block = state->block};
}

/* Tracing one of these may show that another is stored. */
static void trace_stored_latches(tracer *t) {
    for (bool more = true; more;) {
        more = false;
        vec_each (cell, &t->draft->cells) {
            if (!traced(t, *cell)->is_stored || traced(t, *cell)->edge.port) continue;
            trace_clock(t, *cell);
            more = true;
        }
    }
}

void wire_gating_latches(tracer *t) {
    netlist *n = t->draft;
    pool *p = t->normaliser->scratch;
    trace_stored_latches(t);
    rewirer r = {t, NEW_ARRAY(p, bool, n->nodes.count), NEW_ARRAY(p, origin, t->size)};
    vec_each (output, &n->outputs) r.is_data[output->node] = true;
    vec_each (cell, &n->cells) {
        const cell_note *note = note_of(t, *cell);
        if (!t->normaliser->live[*cell] || traced(t, *cell)->gated) continue;
        r.is_data[traced(t, *cell)->data] = true;
        if (note->is_latch) r.is_data[note->clock] = true;
    }
    mark_operands(n, r.is_data);
    vec_each (cell, &n->cells) {
        if (!traced(t, *cell)->gated) continue;
        if (r.is_data[note_of(t, *cell)->seen]) refuse(t, *cell, "it or that clock is read as data too");
        take_clock_out_of_data(&r, *cell);
    }
    vec_each (cell, &n->cells)
        if (traced(t, *cell)->gated) wire_latch(t, *cell);
}
