/* Turns equalities across time into equalities within a cycle. What a shadow core will hold depends only on its state
 * and on the inputs that wait in the delay lines, so gates can compute it now: a copy of the logic for each cycle. */
#include "checker/shifts/foresight.h"

#include "netlist/cones.h"

/* By cycle and node. */
static bool *needed_nodes(pool *p, const netlist *n, const shifted_vec *equalities, uint32_t last) {
    size_t size = n->nodes.count;
    bool *needed = NEW_ARRAY(p, bool, (last + 1) * size);
    vec_each (e, equalities) needed[e->cycles * size + e->later / 2] = true;
    for (uint32_t t = last + 1; t--;) {
        mark_operands(n, needed + t * size);
        vec_each (cell, &n->cells)
            if (t && needed[t * size + *cell]) needed[(t - 1) * size + n->nodes.at[*cell].a] = true;
    }
    return needed;
}

/* Nothing is simplified, so that the copy hashes to the same vertices as the logic itself. */
static node_id copy_node(netlist *into, const node *v, node_id id, const node_id *now, const node_id *before) {
    switch (v->kind) {
    case NODE_CONSTANT: return id;
    case NODE_INPUT: return CONSTANT_0;
    case NODE_CELL: return before ? before[v->a] : id;
    case NODE_BUF: return now[v->a];
    default: return netlist_add(into, (node){.kind = v->kind, .a = now[v->a], .b = now[v->b]});
    }
}

netlist *foresight_add(pool *p, const netlist *n, const shifted_vec *equalities, u32_vec *foreseen) {
    netlist *extended = netlist_copy(p, n);
    size_t size = n->nodes.count;
    uint32_t last = 0;
    vec_each (e, equalities)
        if (e->cycles > last) last = e->cycles;
    bool *needed = needed_nodes(p, n, equalities, last);
    node_id *copies = NEW_ARRAY(p, node_id, (last + 1) * size);
    for (uint32_t t = 0; t <= last; t++) {
        node_id *now = copies + t * size;
        for (node_id id = 0; id < size; id++)
            if (needed[t * size + id]) now[id] = copy_node(extended, &n->nodes.at[id], id, now, t ? now - size : NULL);
    }
    vec_each (e, equalities) {
        node_id copy = copies[e->cycles * size + e->later / 2];
        vec_push(p, foreseen, e->later & 1 ? netlist_not(extended, copy) : netlist_buf(extended, copy));
    }
    pool_release(copies);
    pool_release(needed);
    return extended;
}
