/* A latch that gates no clock is a cell, which latches at the edge that closes it, behind the multiplexer that the
 * draft already has. */
#include "formats/normalise/tracer.h"

typedef struct {
    const clock_edge *edge;
    bool several, has_ports, has_clock;
} enable_sources;

static void add_edge(const tracer *t, enable_sources *found, const clock_edge *edge) {
    if (!edge->port) return;
    found->several |=
        found->edge && (!is_same_clock(t, found->edge->port, edge->port) || found->edge->falling != edge->falling);
    found->edge = edge;
}

/* Looks through other latches, whose readers see their enable and their data. */
static enable_sources sources_of(tracer *t, node_id root, const bool *is_clock) {
    pool *p = t->normaliser->scratch;
    enable_sources found = {0};
    u32_vec todo = {0};
    vec_push(p, &todo, root);
    t->walks++;
    while (todo.count) {
        node_id id = vec_pop(&todo);
        const node *v = &t->draft->nodes.at[id];
        if (t->visit[id] == t->walks || t->origins[id] <= HIGH) continue;
        t->visit[id] = t->walks;
        if (t->cell_number[id] && !note_of(t, id)->is_latch) add_edge(t, &found, &traced(t, id)->edge);
        if (is_gate(v)) u32_append(p, &todo, (node_id[]){v->a, v->b}, 2);
        found.has_clock |= is_clock[id];
        found.has_ports |= v->kind == NODE_INPUT;
    }
    pool_release(todo.at);
    return found;
}

/* The latches of which the same is assumed. */
typedef struct {
    name_table *phrases;
    u32_vec firsts, counts;
} latch_groups;

static void group_latch(const tracer *t, latch_groups *groups, node_id cell, const clock_edge *followed) {
    pool *p = t->normaliser->scratch;
    const char *phrase = "does not glitch";
    if (followed)
        phrase = pool_printf(p, "%s, and changes only with the %s edge of %s", phrase,
                             followed->falling ? "falling" : "rising", node_name(t->draft, followed->port));
    name_id id = names_add(groups->phrases, phrase);
    vec_reserve(p, &groups->counts, id);
    if (id > groups->firsts.count) {
        vec_push(p, &groups->firsts, cell);
        vec_push(p, &groups->counts, 0);
    }
    groups->counts.at[id - 1]++;
}

static void assume_of_latches(const tracer *t, const latch_groups *groups) {
    normaliser *s = t->normaliser;
    for (uint32_t i = 0; i < groups->firsts.count; i++) {
        uint32_t others = groups->counts.at[i] - 1;
        node_id first = groups->firsts.at[i];
        warn_at(s->scratch, note_of(t, first)->where, "'%s' is a latch%s", node_name(s->draft, first),
                others ? pool_printf(s->scratch, ", like %u more", others) : "");
        assume(s, "the enable of the latch %s%s %s", node_name(s->draft, first),
               others ? pool_printf(s->scratch, " and of %u more", others) : "", names_text(groups->phrases, i + 1));
    }
}

void clock_other_latches(tracer *t) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    bool *is_clock = NEW_ARRAY(s->scratch, bool, t->size);
    enable_sources whole = {0};
    for (size_t i = 0; i < n->cells.count; i++) {
        add_edge(t, &whole, &t->cells[i].edge);
        is_clock[t->cells[i].edge.port] = t->cells[i].edge.port != 0;
    }
    latch_groups groups = {.phrases = names_new(s->scratch)};
    vec_each (cell, &n->cells) {
        const cell_note *note = note_of(t, *cell);
        if (!s->live[*cell] || !note->is_latch || traced(t, *cell)->gated) continue;
        enable_sources own = sources_of(t, note->clock, is_clock);
        if (own.has_clock) {
            trace_clock(t, *cell);
            n->nodes.at[*cell].true_latch = true;
            continue;
        }
        /* Nothing tells the clock of a port, so the data's is taken, or else the circuit's. */
        bool has_ports = own.has_ports || !own.edge;
        if (!own.edge) own = sources_of(t, note->seen, is_clock);
        if (!own.edge) own = whole;
        bool has_edge = own.edge && !own.several;
        netlist_latch(n, *cell, note->seen);
        n->nodes.at[*cell].true_latch = !has_edge;
        if (has_edge) traced(t, *cell)->edge = (clock_edge){own.edge->port, own.edge->falling, .enable = note->clock};
        group_latch(t, &groups, *cell, has_edge && has_ports ? own.edge : NULL);
    }
    assume_of_latches(t, &groups);
}
