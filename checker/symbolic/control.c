#include "checker/symbolic/control.h"

static unsigned phases_with(const invariant *inv, node_id id, literal value) {
    unsigned count = 0;
    for (uint32_t phase = 0; phase < inv->period; phase++) count += invariant_phase(inv, phase)[id] == value;
    return count;
}

static unsigned constant_phases(const invariant *inv, node_id id) {
    return phases_with(inv, id, LITERAL_0) + phases_with(inv, id, LITERAL_1);
}

bool is_scheduled(const invariant *inv, node_id id) { return constant_phases(inv, id) == inv->period; }

static void mark_cells(pool *p, const netlist *n, const invariant *inv, bool *inside) {
    bool *visited = NEW_ARRAY(p, bool, n->nodes.count);
    u32_vec todo = {0};
    vec_each (cell, &n->cells)
        if (is_scheduled(inv, *cell) && phases_with(inv, *cell, LITERAL_0) && phases_with(inv, *cell, LITERAL_1))
            vec_push(p, &todo, *cell);
    while (todo.count) {
        node_id id = vec_pop(&todo);
        const node *v = &n->nodes.at[id];
        if (visited[id]) continue;
        visited[id] = true;
        if (is_gate(v)) u32_append(p, &todo, (node_id[]){v->a, v->b}, 2);
        if (v->kind != NODE_CELL) continue;
        inside[id] = constant_phases(inv, id) > 0;
        if (is_scheduled(inv, id)) vec_push(p, &todo, v->a);
    }
    pool_release(visited);
    pool_release(todo.at);
}

control control_find(pool *p, const netlist *n, const invariant *inv) {
    control c = {.inside = NEW_ARRAY(p, bool, n->nodes.count)};
    c.inside[CONSTANT_0] = c.inside[CONSTANT_1] = true;
    mark_cells(p, n, inv, c.inside);
    bool *needed = NEW_ARRAY(p, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (v->kind == NODE_CELL && c.inside[id]) vec_push(p, &c.cells, id);
        if (!is_gate(v)) continue;
        c.inside[id] = c.inside[v->a] && c.inside[v->b];
        if (!c.inside[id]) needed[v->a] = needed[v->b] = true;
    }
    for (node_id id = 0; c.cells.count && id < netlist_size(n); id++)
        if (c.inside[id] && needed[id]) vec_push(p, &c.signals, id);
    for (node_id id = netlist_size(n); c.cells.count && id--;) {
        const node *v = &n->nodes.at[id];
        if (!c.inside[id] || !needed[id] || !is_gate(v)) continue;
        needed[v->a] = needed[v->b] = true;
        vec_push(p, &c.gates, id);
    }
    u32_sort(c.gates.at, c.gates.count);
    pool_release(needed);
    return c;
}
