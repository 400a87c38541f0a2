/* Reads the design of a run of assertions, and takes it through its power-up. Trusted. */
#include "properties/design.h"

#include <string.h>

#include "netlist/cones.h"
#include "netlist/resets.h"

/* Three-valued simulation from the initial values, with the resets asserted for any time: a node that is once unknown,
 * or a cell that once changes, stays unknown. */
static const level *kept_through_reset(pool *p, const netlist *n) {
    level *values = NEW_ARRAY(p, level, n->nodes.count);
    u32_vec changed = {0};
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        const reset_port *reset = v->kind == NODE_INPUT ? netlist_reset_at(n, id) : NULL;
        bool is_open = v->unknown || v->kind == NODE_INPUT;
        values[id] = reset ? reset->level : is_open ? RESET_UNKNOWN : is_gate(v) ? level_of_gate(v, values) : v->start;
    }
    vec_each (cell, &n->cells)
        if (values[*cell] != values[n->nodes.at[*cell].a]) vec_push(p, &changed, *cell);
    fanout f = netlist_fanout(p, n);
    while (changed.count) {
        node_id id = vec_pop(&changed);
        if (values[id] == RESET_UNKNOWN) continue;
        values[id] = RESET_UNKNOWN;
        for (uint32_t i = f.first[id]; i < f.first[id + 1]; i++) {
            const node *v = &n->nodes.at[f.readers[i]];
            if (!is_gate(v) || level_of_gate(v, values) == RESET_UNKNOWN) vec_push(p, &changed, f.readers[i]);
        }
    }
    return values;
}

const netlist *design_after_power_up(pool *p, const netlist *read) {
    if (!read->powers_up) return read;
    netlist *n = netlist_copy(p, read);
    pool *scratch = pool_new(p);
    reset_state set = resets_simulate(scratch, read);
    const level *kept = kept_through_reset(scratch, read);
    vec_each (id, &n->cells) {
        level value = set.values[*id] == RESET_UNKNOWN ? kept[*id] : set.values[*id];
        n->nodes.at[*id].unknown = value == RESET_UNKNOWN;
        n->nodes.at[*id].start = value == LEVEL_1;
    }
    pool_free(scratch);
    vec_each (reset, &n->resets) netlist_assume_asserted(n, reset, set.cycles);
    if (n->reset_once) n = netlist_hold_resets(p, n, (hold_options){.whole = true});
    n->powers_up = true;
    return n;
}

node_id statement_signal(pool *p, const assertion_design *d, const char *name) {
    name_id known = names_find(d->net->names, name, strlen(name));
    if (!known || d->by_name[known] == NO_NODE) fail(p, FTX_INTERNAL, "the signal '%s' is lost", name);
    return d->by_name[known];
}

/* Statements count from the end of the power-up, so their flip-flops hold nothing of it. */
static void clear_samples(pool *p, assertion_design *d) {
    netlist *n = netlist_copy(p, d->net);
    d->net = n;
    d->by_name = netlist_nodes_by_name(p, n);
    vec_each (cell, &n->cells)
        if (strstr(node_name(n, *cell), PENDING_PREFIX)) n->nodes.at[*cell].unknown = n->nodes.at[*cell].start = false;
    vec_each (s, &d->statements.all)
        for (size_t i = 0; s->is_clocked && i < 2; i++) {
            node *sample = &n->nodes.at[statement_signal(p, d, i ? s->holds : s->enabled)];
            if (sample->kind != NODE_CELL) fail_at(p, s->where, "ftx cannot tell when this statement is sampled");
            sample->unknown = sample->start = false;
        }
}

assertion_design design_read(pool *p, circuit_files file, bool with_statements) {
    assertion_design d = {0};
    file.options.whole = true;
    file.options.statements = with_statements ? &d.statements : NULL;
    netlist *read = circuits_read(p, &file).source;
    if (read->domains.count)
        vec_push(p, &read->assumptions, "a cycle is a step in which any set of the clocks ticks, or none");
    if (file.options.as_version_1)
        vec_each (v, &read->nodes) v->unknown = false;
    d.net = design_after_power_up(p, read);
    if (d.statements.all.count) clear_samples(p, &d);
    return d;
}

string_vec design_assumptions(pool *p, const netlist *design, bool from_reset) {
    bool *left_out = NEW_ARRAY(p, bool, design->assumptions.count);
    vec_each (position, &design->start_assumptions) left_out[*position] = !from_reset;
    string_vec relevant = {0};
    for (size_t i = 0; i < design->assumptions.count; i++)
        if (!left_out[i]) vec_push(p, &relevant, design->assumptions.at[i]);
    return relevant;
}

string_vec design_made_up(pool *p, const netlist *design, bool from_reset) {
    name_table *relevant = names_new(p);
    string_vec assumptions = design_assumptions(p, design, from_reset), chosen = {0};
    vec_each (phrase, &assumptions) names_add(relevant, *phrase);
    vec_each (phrase, &design->made_up)
        if (names_find(relevant, *phrase, strlen(*phrase))) vec_push(p, &chosen, *phrase);
    return chosen;
}
