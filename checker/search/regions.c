/* Parts the sites into regions: the connected pieces of logic that are left when the netlist is cut at the cells, at
 * their drivers and at the signals that go everywhere. A code helps only if its bits are computed apart, so a proof
 * seldom needs to know more of a fault than its region. */
#include "checker/search/regions.h"

enum { MOST_READERS = 8 };

/* By node: whether it is in one region with the gates that read it. An alarm that forks has copies of its readers. */
static bool *find_joints(pool *p, const survey *v) {
    const netlist *n = v->problem->net;
    bool *joins = NEW_ARRAY(p, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        uint32_t readers = v->readers.first[id + 1] - v->readers.first[id];
        joins[id] = v->reached[id] && is_gate(&n->nodes.at[id]) && readers <= (v->is_constant[id] ? 1 : MOST_READERS);
    }
    for (size_t i = 0; i < n->cells.count; i++) joins[v->drivers[i]] = false;
    return joins;
}

uint32_t *regions_of_sites(pool *p, const survey *parts, const u32_vec *sites) {
    pool *scratch = pool_new(p);
    const netlist *n = parts->problem->net;
    fanout f = parts->readers;
    const bool *joins = find_joints(scratch, parts);
    uint32_t *regions = NEW_ARRAY(p, uint32_t, sites->count), count = 0;
    uint32_t *after_region = NEW_ARRAY(scratch, uint32_t, n->nodes.count); /* 0 if it has none yet */
    u32_vec stack = {0};
    for (size_t i = 0; i < sites->count; i++) {
        count += !after_region[sites->at[i]];
        vec_push(scratch, &stack, sites->at[i]);
        while (stack.count) {
            node_id id = vec_pop(&stack);
            const node *v = &n->nodes.at[id];
            if (after_region[id]) continue;
            after_region[id] = count;
            for (unsigned pin = 0; is_gate(v) && pin < node_arity(v); pin++)
                if (joins[node_operand(v, pin)]) vec_push(scratch, &stack, node_operand(v, pin));
            for (uint32_t r = f.first[id]; joins[id] && r < f.first[id + 1]; r++)
                if (is_gate(&n->nodes.at[f.readers[r]])) vec_push(scratch, &stack, f.readers[r]);
        }
        regions[i] = after_region[sites->at[i]] - 1;
    }
    pool_free(scratch);
    return regions;
}
