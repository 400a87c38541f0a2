/* A macro that is cut out reads its clock as data, but the buffers on the way are the clock's tree, and so no sites. */
#include "formats/normalise/steps.h"
#include "netlist/cones.h"
#include "netlist/macros.h"

static bool passes_on(const node *v) { return v->kind == NODE_BUF || v->kind == NODE_NOT; }

/* Only levels are compared, and a gate that cuts a pulse short has the same ones as a gate that does not. */
static void assume_of_gates(normaliser *s, const node_id *at) {
    netlist *n = s->draft;
    bool *reads_clock = NEW_ARRAY(s->scratch, bool, n->nodes.count),
         *is_gated = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        reads_clock[id] = is_gate(v) ? reads_clock[v->a] || reads_clock[v->b] : v->clock_level;
        is_gated[id] = passes_on(v) ? is_gated[v->a] : is_gate(v);
    }
    vec_each (m, &n->macros->cut)
        vec_each (pin, &m->pins) {
            if (pin->is_output || !is_gated[at[pin->port]] || !(pin->is_clock || reads_clock[at[pin->port]])) continue;
            const char *name = macro_text(n, pin->port);
            assume(s, "logic that gates the clock of a macro, as that of %s, does not glitch by itself", name);
            warn_at(s->scratch, (place){.file = s->notes->file},
                    "logic gates the clock at '%s', and ftx does not check that it passes whole pulses", name);
            return;
        }
}

/* For each node, whether an output or a cell reads it, and not just macros. */
static bool *read_as_data(const normaliser *s, const node_id *at) {
    const netlist *n = s->draft;
    bool *is_data = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    vec_each (output, &n->outputs) is_data[output->node] |= at[output->name] == NO_NODE;
    vec_each (cell, &n->cells) is_data[n->nodes.at[*cell].a] |= s->live[*cell];
    mark_operands(n, is_data);
    return is_data;
}

void normalise_macro_clocks(normaliser *s) {
    netlist *n = s->draft;
    if (!macro_count(n)) return;
    const node_id *at = macro_port_nodes(s->scratch, n);
    assume_of_gates(s, at);
    const bool *is_data = read_as_data(s, at);
    size_t spared = 0;
    vec_each (m, &n->macros->cut)
        vec_each (pin, &m->pins) {
            if (pin->is_output) continue;
            node_id root = at[pin->port];
            while (passes_on(&n->nodes.at[root])) root = n->nodes.at[root].a;
            if (n->nodes.at[root].kind != NODE_INPUT || !(pin->is_clock || n->nodes.at[root].clock_level)) continue;
            for (node_id id = at[pin->port]; id != root && !is_data[id]; id = n->nodes.at[id].a) {
                spared += n->nodes.at[id].site;
                n->nodes.at[id].site = false;
            }
        }
    if (spared) vec_push(n->pool, &n->unstruck, (unstruck_cells){spared, "in the clock tree of a macro"});
}
