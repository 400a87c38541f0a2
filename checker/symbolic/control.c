/* Finds the controller of a time-redundant circuit: it walks back from the signals that toggle with the phase and
 * select data. */
#include "checker/symbolic/control.h"

static unsigned phases_with(const invariant *inv, node_id id, literal value) {
    unsigned count = 0;
    for (uint32_t phase = 0; phase < inv->period; phase++) count += invariant_phase(inv, phase)[id] == value;
    return count;
}

static unsigned constant_phases(const invariant *inv, node_id id) {
    return phases_with(inv, id, LITERAL_0) + phases_with(inv, id, LITERAL_1);
}

static bool is_scheduled(const invariant *inv, node_id id) { return constant_phases(inv, id) == inv->period; }

/* For each node, whether something that is unknown in every phase lies behind it. */
static bool *hearing_data(pool *p, const netlist *n, const invariant *inv) {
    bool *hears = NEW_ARRAY(p, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        hears[id] = is_gate(v) ? hears[v->a] || hears[v->b] : !constant_phases(inv, id);
    }
    return hears;
}

static bool toggles(const invariant *inv, node_id id) {
    return is_scheduled(inv, id) && phases_with(inv, id, LITERAL_0) && phases_with(inv, id, LITERAL_1);
}

/* What changes with the phase alone and gates data in several places. In one place, a cell that is stuck does that too.
 */
static u32_vec find_selects(pool *p, const netlist *n, const invariant *inv, const bool *hears_data) {
    uint32_t *uses = NEW_ARRAY(p, uint32_t, n->nodes.count);
    u32_vec selects = {0};
    vec_each (v, &n->nodes) {
        if (!is_binary(v) || hears_data[v->a] == hears_data[v->b]) continue;
        node_id quiet = hears_data[v->a] ? v->b : v->a;
        if (!toggles(inv, quiet) || is_scheduled(inv, v->a ^ v->b ^ quiet)) continue;
        while (n->nodes.at[quiet].kind == NODE_BUF || n->nodes.at[quiet].kind == NODE_NOT) quiet = n->nodes.at[quiet].a;
        if (++uses[quiet] == 2) vec_push(p, &selects, quiet);
    }
    return selects;
}

static void mark_cells(pool *p, const netlist *n, const invariant *inv, controller *c) {
    const bool *hears_data = hearing_data(p, n, inv);
    bool *visited = NEW_ARRAY(p, bool, n->nodes.count);
    u32_vec todo = find_selects(p, n, inv, hears_data);
    while (todo.count) {
        node_id id = vec_pop(&todo);
        const node *v = &n->nodes.at[id];
        if (visited[id]) continue;
        visited[id] = true;
        if (is_gate(v)) u32_append(p, &todo, (node_id[]){v->a, v->b}, 2);
        if (v->kind != NODE_CELL) continue;
        c->inside[id] = c->steered[id] = true;
        c->is_alarm[id] = !is_scheduled(inv, id) || hears_data[v->a];
        if (!c->is_alarm[id]) vec_push(p, &todo, v->a);
    }
}

controller control_find(pool *p, const netlist *n, const invariant *inv) {
    size_t count = n->nodes.count;
    controller c = {NEW_ARRAY(p, bool, count), NEW_ARRAY(p, bool, count), NEW_ARRAY(p, bool, count), {0}, {0}, {0}};
    c.inside[CONSTANT_0] = c.inside[CONSTANT_1] = true;
    pool *scratch = pool_new(p);
    mark_cells(scratch, n, inv, &c);
    bool *needed = NEW_ARRAY(scratch, bool, count);
    for (node_id id = 0; id < count; id++) {
        const node *v = &n->nodes.at[id];
        if (v->kind == NODE_CELL && c.inside[id]) vec_push(p, &c.cells, id);
        if (!is_gate(v)) continue;
        c.inside[id] = c.inside[v->a] && c.inside[v->b];
        c.steered[id] = c.inside[id] && (c.steered[v->a] || c.steered[v->b]);
        if (!c.inside[id]) needed[v->a] = needed[v->b] = true;
    }
    for (node_id id = 0; id < count; id++) {
        needed[id] &= c.steered[id];
        if (needed[id]) vec_push(p, &c.signals, id);
    }
    for (node_id id = netlist_size(n); id--;) {
        const node *v = &n->nodes.at[id];
        if (!needed[id] || !is_gate(v)) continue;
        needed[v->a] = needed[v->b] = true;
        vec_push(p, &c.gates, id);
    }
    u32_sort(c.gates.at, c.gates.count);
    pool_free(scratch);
    return c;
}
