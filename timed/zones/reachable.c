/* The breadth-first search of the zone graph, with covering. */
#include "timed/zones/search.h"

search_result search_reachable(pool *p, const abstraction *a,
                               void (*met)(void *context, zone_graph *, const dbm *from, transition), void *context) {
    zone_graph *g = graph_new(p, a, 0);
    search_result result = {.graph = g};
    dbm *from = graph_scratch_zone(g);
    for (uint32_t number = ROOT_NODE; number < g->nodes.count; number++) {
        graph_poll(g, number);
        zone_node node = g->nodes.at[number];
        if (node.zone == NO_ZONE) continue;
        graph_load(g, node.zone, from);
        state_record record = states_expand(g->states, node.state);
        for (uint32_t via = record.first; via < record.first + record.count; via++) {
            transition t = g->states->transitions.at[via];
            const move_label *label = &g->states->labels.at[t.label];
            bool stays = t.target == node.state && !label->effect.resets.count;
            if ((stays && !label->meets) || !graph_step(g, from, t, false)) continue;
            if (t.target == STATE_OF_ERROR || (label->meets && !met)) {
                result.path = graph_path_to(g, number);
                vec_push(p, &result.path, (path_step){node.state, via});
                return result;
            }
            graph_place(g, (zone_node){.state = t.target, .parent = number, .via = via});
            if (label->meets && met) met(context, g, from, t);
        }
    }
    return result;
}
