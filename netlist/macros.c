/* The record of the instances that are cut out of a netlist. */
#include "netlist/macros.h"

#include <string.h>

#include "netlist/cones.h"

#define DETACH(p, v) ((v)->at = pool_copy(p, (v)->at, (v)->count, sizeof *(v)->at), (v)->capacity = (v)->count)

macro_list *macro_list_copy(pool *p, const macro_list *original) {
    if (!original) return NEW(p, macro_list);
    macro_list *list = pool_copy(p, original, 1, sizeof *list);
    DETACH(p, &list->cut);
    DETACH(p, &list->notes);
    DETACH(p, &list->clock_sources);
    DETACH(p, &list->spared_inputs);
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
    vec_each (name, &other->macros->clock_sources)
        vec_push(p, &list->clock_sources, names_add(n->names, macro_text(other, *name)));
    vec_each (name, &other->macros->spared_inputs)
        vec_push(p, &list->spared_inputs, names_add(n->names, macro_text(other, *name)));
    return list;
}

bool macros_have_models(const netlist *n) {
    for (size_t i = 0; i < macro_count(n); i++)
        if (n->macros->cut.at[i].has_model) return true;
    return false;
}

bool is_macro_output(const netlist *n, const char *name) {
    for (size_t i = 0; i < macro_count(n); i++)
        vec_each (pin, &n->macros->cut.at[i].pins)
            if (pin->is_output && strcmp(macro_text(n, pin->port), name) == 0) return true;
    return false;
}

static bool is_clock_or_reset(const netlist *n, const char *name) {
    bool found = n->clock && strcmp(n->clock, name) == 0;
    vec_each (domain, &n->domains) found |= strcmp(domain->port, name) == 0;
    vec_each (reset, &n->resets) found |= strcmp(node_name(n, reset->node), name) == 0;
    vec_each (held, &n->held) found |= held->is_reset && strcmp(held->name, name) == 0;
    return found;
}

bool macro_gives_clock(const netlist *n, const macro *m) {
    vec_each (pin, &m->pins)
        if (pin->is_output && is_clock_or_reset(n, macro_text(n, pin->port))) return true;
    return false;
}

bool *macro_feeders(pool *p, const netlist *n, const bool *chosen) {
    bool *is_pin = NEW_ARRAY(p, bool, names_count(n->names)), *feeds = NEW_ARRAY(p, bool, n->nodes.count),
         *is_data = NEW_ARRAY(p, bool, n->nodes.count);
    for (size_t i = 0; i < macro_count(n); i++)
        vec_each (pin, &n->macros->cut.at[i].pins) is_pin[pin->port] = chosen[i];
    vec_each (output, &n->outputs) (is_pin[output->name] ? feeds : is_data)[output->node] = true;
    vec_each (cell, &n->cells) is_data[n->nodes.at[*cell].a] = is_data[*cell] = true;
    mark_operands(n, feeds);
    mark_operands(n, is_data);
    for (node_id id = 0; id < netlist_size(n); id++) feeds[id] &= !is_data[id];
    pool_release(is_pin);
    pool_release(is_data);
    return feeds;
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
