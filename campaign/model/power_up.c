/* Takes the power-up out of a testbench. No fault acts before it is over, so its gates are no path for one. */
#include "campaign/model/power_up.h"

#include <string.h>

#include "netlist/hold.h"
#include "netlist/signal.h"

enum { VARIES = LEVEL_GLITCH };

static void set_start_values(pool *p, const testbench *s, netlist *running) {
    const netlist *n = s->net;
    level *values = NEW_ARRAY(p, level, n->nodes.count), *next = NEW_ARRAY(p, level, n->cells.count);
    for (node_id id = 0; id < netlist_size(n); id++)
        values[id] = n->nodes.at[id].kind == NODE_INPUT ? VARIES : n->nodes.at[id].start;
    for (uint32_t cycle = 0; cycle < s->power_up; cycle++) {
        pool_poll(p);
        for (node_id id = 0; id < netlist_size(n); id++)
            if (is_gate(&n->nodes.at[id])) values[id] = level_of_gate(&n->nodes.at[id], values);
        for (size_t i = 0; i < n->cells.count; i++) next[i] = values[n->nodes.at[n->cells.at[i]].a];
        for (size_t i = 0; i < n->cells.count; i++) values[n->cells.at[i]] = next[i];
    }
    vec_each (id, &n->cells) {
        node *cell = &running->nodes.at[*id];
        cell->unknown = values[*id] == VARIES;
        if (!cell->unknown) cell->start = values[*id];
    }
}

static node wire_from(node_id id) { return (node){.kind = NODE_BUF, .a = id, .b = id}; }

/* The cells that count the power-up stand in a row, and are all 0 after it. */
static void fold_idle_gates(pool *p, const testbench *s, netlist *n) {
    level *values = memset(NEW_ARRAY(p, level, n->nodes.count), VARIES, n->nodes.count);
    memset(values + s->monitor.powering + 1 - s->power_up, LEVEL_0, s->power_up);
    values[CONSTANT_0] = LEVEL_0;
    values[CONSTANT_1] = LEVEL_1;
    for (node_id id = 0; id < netlist_size(n); id++) {
        node *v = &n->nodes.at[id];
        if (!is_gate(v) || testbench_holds(s, id)) continue;
        values[id] = level_of_gate(v, values);
        if (values[id] != VARIES)
            *v = wire_from(values[id]);
        else if (values[v->a] != VARIES || values[v->b] != VARIES)
            *v = wire_from(values[v->a] == VARIES ? v->a : v->b);
    }
}

static void drop_unread_gates(pool *p, const testbench *s, netlist *n) {
    u32_vec roots = {0};
    u32_append(p, &roots, n->cells.at, n->cells.count);
    u32_append(p, &roots, (node_id[]){s->loss, s->alarm, s->notice, s->safe, s->restart}, 5);
    const bool *is_read = netlist_cone(p, n, roots.at, roots.count);
    for (node_id id = s->end; id < netlist_size(n); id++)
        if (is_gate(&n->nodes.at[id]) && !is_read[id]) n->nodes.at[id] = wire_from(CONSTANT_0);
}

netlist *after_power_up(pool *p, const testbench *s) {
    netlist *running = netlist_copy(p, s->net);
    pool *scratch = pool_new(p);
    set_start_values(scratch, s, running);
    fold_idle_gates(scratch, s, running);
    drop_unread_gates(scratch, s, running);
    pool_free(scratch);
    return running;
}

lean_netlist lean_form(pool *p, const testbench *s, bool resets) {
    const netlist *n = s->running;
    fixed_vec idle = {0};
    for (size_t i = 0; i < n->inputs.count; i++)
        if (i >= s->driven_inputs || (s->is_reset[i] && !resets))
            vec_push(p, &idle, (fixed_node){n->inputs.at[i], false});
    node_id *image = netlist_cofactor(p, n, idle);
    netlist *lean = netlist_new(p, n->name);
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        bool is_folded = image[id] != id, is_driven = v->kind == NODE_INPUT && lean->inputs.count < s->driven_inputs;
        node copy = {is_gate(v) ? image[v->a] : 0, is_gate(v) ? image[v->b] : 0, .kind = v->kind};
        node_id added = !is_folded || is_driven ? netlist_add(lean, copy) : NO_NODE;
        image[id] = is_folded ? image[image[id]] : added;
    }
    vec_each (cell, &n->cells) netlist_latch(lean, image[*cell], image[n->nodes.at[*cell].a]);
    return (lean_netlist){lean, image};
}
