#include "transforms/cost.h"

circuit_cost cost_of(pool *p, const netlist *n) {
    circuit_cost cost = {.inputs = n->inputs.count, .outputs = n->outputs.count, .cells = n->cells.count};
    uint32_t *level = NEW_ARRAY(p, uint32_t, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!is_gate(v)) continue;
        cost.gates += v->site;
        cost.basic_gates += v->kind != NODE_BUF;
        level[id] = (level[v->a] > level[v->b] ? level[v->a] : level[v->b]) + v->site;
    }
    vec_each (cell, &n->cells)
        if (level[n->nodes.at[*cell].a] > cost.depth) cost.depth = level[n->nodes.at[*cell].a];
    vec_each (output, &n->outputs)
        if (level[output->node] > cost.depth) cost.depth = level[output->node];
    pool_release(level);
    return cost;
}
