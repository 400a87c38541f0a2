/* Walks of a netlist, against its wires and along them. */
#include "netlist/cones.h"

bool *netlist_open_cone(pool *p, const netlist *n, const level *constants, const node_id *roots, size_t count) {
    bool *inside = NEW_ARRAY(p, bool, n->nodes.count);
    u32_vec todo = {0};
    u32_append(p, &todo, roots, count);
    while (todo.count) {
        node_id id = vec_pop(&todo);
        const node *v = &n->nodes.at[id];
        for (unsigned pin = 0; pin < node_arity(v) && !inside[id]; pin++) {
            bool is_shut = constants && is_binary(v) && constants[node_operand(v, !pin)] == (v->kind == NODE_OR);
            if (!is_shut) vec_push(p, &todo, node_operand(v, pin));
        }
        inside[id] = true;
    }
    pool_release(todo.at);
    return inside;
}

bool *netlist_cone(pool *p, const netlist *n, const node_id *roots, size_t count) {
    return netlist_open_cone(p, n, NULL, roots, count);
}

fanout netlist_fanout(pool *p, const netlist *n) {
    fanout f = {NEW_ARRAY(p, uint32_t, n->nodes.count + 1), NEW_ARRAY(p, node_id, 2 * n->nodes.count)};
    vec_each (v, &n->nodes)
        for (unsigned pin = 0; pin < node_arity(v); pin++) f.first[node_operand(v, pin)]++;
    for (node_id id = 0; id < netlist_size(n); id++) f.first[id + 1] += f.first[id];
    for (node_id id = 0; id < netlist_size(n); id++)
        for (unsigned pin = 0; pin < node_arity(&n->nodes.at[id]); pin++)
            f.readers[--f.first[node_operand(&n->nodes.at[id], pin)]] = id;
    return f;
}

bool *netlist_reached(pool *p, const netlist *n, const fanout *f, const node_id *roots, size_t count) {
    bool *reached = NEW_ARRAY(p, bool, n->nodes.count);
    u32_vec todo = {0};
    u32_append(p, &todo, roots, count);
    while (todo.count) {
        node_id id = vec_pop(&todo);
        if (!reached[id]) u32_append(p, &todo, f->readers + f->first[id], f->first[id + 1] - f->first[id]);
        reached[id] = true;
    }
    pool_release(todo.at);
    return reached;
}

void mark_operands(const netlist *n, bool *marked) {
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        if (marked[id] && is_gate(v)) marked[v->a] = marked[v->b] = true;
    }
}
