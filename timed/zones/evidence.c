/* Writes a complete zone graph as evidence. The search keeps no edges, so each successor is computed again for its
 * hint. */
#include "timed/zones/evidence.h"

#include "base/text.h"

typedef struct {
    const search_result *result;
    zone_graph *graph;
    u32_vec *nodes_of;                 /* each state */
    uint32_t *state_number, *position; /* from 1; the second of each node within its state */
    intern_table rows, zones;
    uint64_t *row, *zone;

    text *out;
} writer;

static void put_signed(text *t, int64_t number) {
    text_put(t, number < 0 ? " -" : " ");
    text_number(t, (uint64_t)(number < 0 ? -number : number));
}

static uint32_t zone_number(writer *w, const dbm *zone) {
    const dbm_layout *layout = &w->graph->layout;
    for (size_t i = 0; i < layout->clocks; i++) {
        for (size_t j = 0; j < layout->clocks; j++) w->row[j] = (uint64_t)layout->bound(layout, zone, i, j);
        w->zone[i] = intern(&w->rows, w->row);
    }
    return intern(&w->zones, w->zone);
}

static void put_table(text *t, const char *name, const intern_table *table) {
    text_printf(t, "%s %zu\n", name, table->count);
    for (size_t i = 0; i < table->keys.count; i++) {
        int64_t entry = (int64_t)table->keys.at[i];
        if (entry == DBM_UNBOUNDED)
            text_put(t, " -");
        else
            put_signed(t, entry);
        if ((i + 1) % table->width == 0) text_char(t, '\n');
    }
}

static void put_targets(writer *w, state_record record) {
    const transition *transitions = w->graph->states->transitions.at + record.first;
    size_t moves = 0;
    for (uint32_t i = 0; i < record.count; i++) moves += transitions[i].target != STATE_OF_ERROR;
    text_next_number(w->out, moves);
    for (uint32_t i = 0; i < record.count; i++) {
        if (transitions[i].target == STATE_OF_ERROR) continue;
        if (w->state_number[transitions[i].target])
            text_next_number(w->out, w->state_number[transitions[i].target] - 1);
        else
            text_put(w->out, " -");
    }
}

static uint32_t hint(writer *w, zone_node node, transition t, bool tick) {
    zone_graph *g = w->graph;
    size_t count = g->nodes.count;
    if (tick && !(g->states->labels.at[t.label].meets & 1)) return 0;
    if (!graph_step(g, node.zone, t, tick)) return 0;
    uint32_t target = graph_place(g, (zone_node){.state = t.target, .stage = graph_next_stage(g, node, t, tick)});
    if (target >= count) fail(g->pool, FTX_INTERNAL, "the zone graph is not closed under steps");
    return w->position[target];
}

static void put_hints(writer *w, uint32_t node, state_record record) {
    for (uint32_t via = record.first; via < record.first + record.count; via++) {
        transition t = w->graph->states->transitions.at[via];
        if (t.target == STATE_OF_ERROR) continue;
        text_next_number(w->out, hint(w, w->graph->nodes.at[node], t, false));
        if (w->graph->progress) text_next_number(w->out, hint(w, w->graph->nodes.at[node], t, true));
    }
    text_char(w->out, '\n');
}

static void put_state(writer *w, uint32_t state) {
    zone_graph *g = w->graph;
    const timed_model *m = g->a->model;
    state_record record = states_expand(g->states, state);
    const int64_t *values = states_values(g->states, state);
    text_put(w->out, "state");
    text_next_number(w->out, w->nodes_of[state].count);
    for (size_t v = 0; v < m->variables.count; v++)
        if (!m->variables.at[v].transient) put_signed(w->out, values[v]);
    put_targets(w, record);
    text_char(w->out, '\n');
    vec_each (node, &w->nodes_of[state]) {

        text_number(w->out, zone_number(w, graph_load(g, g->nodes.at[*node].zone)));
        if (g->progress) text_next_number(w->out, w->result->ranks[*node]);
        if (g->progress) text_next_number(w->out, w->result->avoids[*node]);
        put_hints(w, *node, record);
    }
}

const char *zones_evidence(pool *p, const search_result *result) {
    zone_graph *g = result->graph;
    pool *scratch = pool_new(p);
    size_t states = g->states->records.count, clocks = g->layout.clocks;
    text body = {.pool = scratch}, whole = {.pool = p};
    writer w = {.result = result,
                .graph = g,
                .nodes_of = NEW_ARRAY(scratch, u32_vec, states),
                .state_number = NEW_ARRAY(scratch, uint32_t, states),
                .position = NEW_ARRAY(scratch, uint32_t, g->nodes.count),
                .rows = {.pool = scratch, .width = clocks},
                .zones = {.pool = scratch, .width = clocks},
                .row = NEW_ARRAY(scratch, uint64_t, clocks),
                .zone = NEW_ARRAY(scratch, uint64_t, clocks),

                .out = &body};
    for (uint32_t node = ROOT_NODE + 1; node < g->nodes.count; node++) {
        if (g->nodes.at[node].zone == NO_ZONE) continue;
        u32_vec *siblings = &w.nodes_of[g->nodes.at[node].state];
        vec_push(scratch, siblings, node);
        w.position[node] = (uint32_t)siblings->count;
    }
    uint32_t reached = 0;
    for (size_t state = 0; state < states; state++) w.state_number[state] = w.nodes_of[state].count ? ++reached : 0;
    text_printf(&body, "states %u\ninitial", reached);
    put_targets(&w, states_expand(g->states, STATE_BEFORE_START));

    put_hints(&w, ROOT_NODE, states_expand(g->states, STATE_BEFORE_START));
    for (uint32_t state = 0; state < states; state++) {
        if (state % 256 == 0) pool_poll(p);
        if (w.state_number[state]) put_state(&w, state);
    }
    text_printf(&whole, "holds %lld\n", (long long)g->states->period);
    put_table(&whole, "rows", &w.rows);
    put_table(&whole, "zones", &w.zones);
    text_bytes(&whole, body.at, body.count);
    pool_free(scratch);
    return whole.at;
}
