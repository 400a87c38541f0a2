/* Wraps a netlist as an LDDL term. */
#include "lddl/lddl.h"

static bus_id bus_of(lddl_circuit *c, u32_vec labels) {
    return bus_of_labels(c->pool, &c->buses, labels.at, labels.count);
}

leaf lddl_core(lddl_circuit *c, const netlist *n) {
    u32_vec outputs = {0}, next = {0};
    vec_each (output, &n->outputs) vec_push(c->pool, &outputs, output->node);
    vec_each (cell, &n->cells) vec_push(c->pool, &next, n->nodes.at[*cell].a);
    leaf core = {.store = n, .end = netlist_size(n)};
    bus_id input_bus = bus_of(c, n->inputs), output_bus = bus_of(c, outputs);
    core.inputs = bus_pair(c->pool, &c->buses, input_bus, bus_of(c, n->cells));
    core.outputs = bus_pair(c->pool, &c->buses, output_bus, bus_of(c, next));
    return core;
}

lddl_circuit *lddl_of_netlist(pool *p, const netlist *n) {
    lddl_circuit *c = lddl_new(p, n);
    u32_vec inputs = {0}, outputs = {0};
    vec_each (input, &n->inputs) vec_push(p, &inputs, n->nodes.at[*input].name);
    vec_each (output, &n->outputs) vec_push(p, &outputs, output->name);
    c->inputs = bus_of(c, inputs);
    c->outputs = bus_of(c, outputs);
    leaf core = lddl_core(c, n), cells = {.store = n, .inputs = c->buses.at[core.inputs].right};
    if (!n->cells.count) {
        core.inputs = c->buses.at[core.inputs].left;
        core.outputs = c->buses.at[core.outputs].left;
    }
    c->body = term_add(c, (term){.kind = TERM_LOGIC, .leaf = core}, NULL, 0);
    if (n->cells.count) c->body = term_add(c, (term){.kind = TERM_CELL, .leaf = cells}, &c->body, 1);
    return c;
}
