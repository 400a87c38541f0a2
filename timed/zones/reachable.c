/* The search of the zone graph, with covering. It is breadth first, except that a node which covers a visited one is
 * visited at once: its successors then cover those of the other before they are visited in vain. */
#include "timed/zones/search.h"

typedef struct {
    search_result result;
    VEC(bool) visited;
    u32_vec pressing;
    void (*met)(void *context, zone_graph *, const dbm *from, transition);
    void *context;
} reach;

static bool is_visited(const reach *r, uint32_t node) { return node < r->visited.count && r->visited.at[node]; }

static void visit(reach *r, uint32_t number) {
    zone_graph *g = r->result.graph;
    zone_node node = g->nodes.at[number];
    if (node.zone == NO_ZONE || is_visited(r, number)) return;
    while (r->visited.count <= number) vec_push(g->pool, &r->visited, false);
    r->visited.at[number] = true;

    state_record record = states_expand(g->states, node.state);
    for (uint32_t via = record.first; via < record.first + record.count; via++) {
        transition t = g->states->transitions.at[via];
        const move_label *label = &g->states->labels.at[t.label];
        bool stays = t.target == node.state && !label->effect.resets.count;
        if (stays && !label->meets) continue;
        if (t.target == STATE_OF_ERROR || (label->meets && !r->met)) {
            if (!graph_step(g, node.zone, t, false)) continue;
            r->result.path = graph_path_to(g, number);
            vec_push(g->pool, &r->result.path, (path_step){node.state, via});
            return;
        }
        uint32_t target = graph_advance(g, node.zone, t, (zone_node){.state = t.target, .parent = number, .via = via});
        if (target == NO_NODE) continue;
        if (is_visited(r, g->oldest_covered)) vec_push(g->pool, &r->pressing, target);
        if (label->meets && r->met) r->met(r->context, g, graph_load(g, node.zone), t);
    }
}

search_result search_reachable(pool *p, const abstraction *a,
                               void (*met)(void *context, zone_graph *, const dbm *from, transition), void *context) {
    zone_graph *g = graph_new(p, zone_states_new(p, a, 0));
    reach r = {.result.graph = g, .met = met, .context = context};
    size_t next_pressing = 0;
    for (uint32_t next = ROOT_NODE, turns = 0; next < g->nodes.count && !r.result.path.count; turns++) {
        graph_poll(g, turns);
        visit(&r, next_pressing < r.pressing.count ? r.pressing.at[next_pressing++] : next++);
    }
    return r.result;
}
