/* Turns the macros that were cut out of a netlist back into cells, for the writers. */
#include "formats/macros/written.h"

#include <string.h>

netlist *macros_without_sites(pool *p, const netlist *original) {
    netlist *n = netlist_copy(p, original);
    const node_id *at = macro_port_nodes(p, n);
    bool *is_pin = NEW_ARRAY(p, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        node *v = &n->nodes.at[id];
        is_pin[id] = v->kind == NODE_INPUT && at[v->name] == id;
        if (v->kind != NODE_BUF || !is_pin[v->a]) continue;
        is_pin[id] = !v->site;
        v->site = false;
        v->name = NO_NAME;
    }
    return n;
}

cell_parameter macro_parameter_as_read(const netlist *n, const macro_parameter *own) {
    return (cell_parameter){macro_text(n, own->name), macro_text(n, own->value), own->is_text};
}

static written_macro as_cell(pool *p, const netlist *n, const macro *m, const node_id *at) {
    written_macro w = {.cell = {.type = macro_text(n, m->type), .name = macro_text(n, m->name)}};
    vec_reserve(p, &w.nodes, m->pins.count);
    vec_each (own, &m->parameters)
        if (!own->is_default) vec_push(p, &w.cell.parameters, macro_parameter_as_read(n, own));
    vec_each (own, &m->ports) {
        size_t first = w.nodes.count;
        vec_each (pin, &m->pins) {
            if (pin->name != own->name) continue;
            for (uint32_t i = (uint32_t)(w.nodes.count - first); i < own->width; i++) {
                vec_push(p, &w.cell.pins, (cell_pin){macro_text(n, own->name), i, (net_id)w.nodes.count});
                vec_push(p, &w.nodes, NO_NODE);
                vec_push(p, &w.is_output, own->is_output);
            }
            if ((w.nodes.at[first + pin->position] = at[pin->port]) == NO_NODE)
                fail_at(p, (place){.file = n->file}, "cannot write the macro '%s', since its output '%s' is held",
                        w.cell.name, macro_text(n, pin->port));
        }
    }
    return w;
}

written_macro *macros_as_cells(pool *p, const netlist *n) {
    written_macro *all = NEW_ARRAY(p, written_macro, macro_count(n));
    const node_id *at = macro_count(n) ? macro_port_nodes(p, n) : NULL;
    for (size_t i = 0; i < macro_count(n); i++) all[i] = as_cell(p, n, &n->macros->cut.at[i], at);
    return all;
}

uint32_t macro_port_width(const macro *m, name_id name) {
    vec_each (own, &m->ports)
        if (own->name == name) return own->width;
    return 0;
}

macro_list *macro_stubs(pool *p, const netlist *n) {
    macro_list *stubs = macro_list_copy(p, n->macros);
    size_t count = 0;
    vec_each (m, &stubs->cut) {
        macro *first = stubs->cut.at;
        while (first < stubs->cut.at + count && first->type != m->type) first++;
        if (!m->needs_stub) continue;
        if (first == stubs->cut.at + count) stubs->cut.at[count++] = *m;
        vec_each (own, &first->ports)
            if (macro_port_width(m, own->name) > own->width) own->width = macro_port_width(m, own->name);
    }
    stubs->cut.count = count;
    return stubs;
}
