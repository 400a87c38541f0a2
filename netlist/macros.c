/* The record of the instances that are cut out of a netlist. */
#include "netlist/macros.h"

#include <string.h>

#define DETACH(p, v) ((v)->at = pool_copy(p, (v)->at, (v)->count, sizeof *(v)->at), (v)->capacity = (v)->count)

macro_list *macro_list_copy(pool *p, const macro_list *original) {
    if (!original) return NEW(p, macro_list);
    macro_list *list = pool_copy(p, original, 1, sizeof *list);
    DETACH(p, &list->cut);
    DETACH(p, &list->notes);
    vec_each (m, &list->cut) {
        DETACH(p, &m->parameters);
        DETACH(p, &m->ports);
        DETACH(p, &m->pins);
    }
    return list;
}

macro_list *macro_notes_for(pool *p, netlist *n, const netlist *other) {
    if (!other->macros) return NULL;
    macro_list *list = NEW(p, macro_list);
    vec_each (own, &other->macros->notes)
        vec_push(p, &list->notes,
                 (macro_note){names_add(n->names, macro_text(other, own->name)),
                              names_add(n->names, macro_text(other, own->type)),
                              names_add(n->names, macro_text(other, own->treatment))});
    return list;
}

bool macros_have_models(const netlist *n) {
    for (size_t i = 0; i < macro_count(n); i++)
        if (n->macros->cut.at[i].has_model) return true;
    return false;
}

node_id *macro_port_nodes(pool *p, const netlist *n) {
    size_t count = names_count(n->names);
    node_id *found = memset(NEW_ARRAY(p, node_id, count), 0xff, count * sizeof *found);
    if (!n->macros) return found;
    bool *is_input = NEW_ARRAY(p, bool, count), *is_output = NEW_ARRAY(p, bool, count);
    vec_each (m, &n->macros->cut)
        vec_each (pin, &m->pins) (pin->is_output ? is_input : is_output)[pin->port] = true;
    vec_each (input, &n->inputs)
        if (is_input[n->nodes.at[*input].name]) found[n->nodes.at[*input].name] = *input;
    vec_each (output, &n->outputs)
        if (is_output[output->name]) found[output->name] = output->node;
    pool_release(is_input);
    pool_release(is_output);
    return found;
}

netlist macro_ports_hidden(pool *p, const netlist *n) {
    netlist view = *n;
    if (!n->macros) return view;
    const node_id *at = macro_port_nodes(p, n);
    memset(&view.inputs, 0, sizeof view.inputs);
    memset(&view.outputs, 0, sizeof view.outputs);
    vec_each (input, &n->inputs)
        if (at[n->nodes.at[*input].name] != *input) vec_push(p, &view.inputs, *input);
    vec_each (output, &n->outputs)
        if (at[output->name] == NO_NODE) vec_push(p, &view.outputs, *output);
    return view;
}
