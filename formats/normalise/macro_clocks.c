/* A macro that is cut out reads its clock as data, but the buffers on the way are the clock's tree, and so no sites. */
#include "formats/normalise/steps.h"
#include "netlist/macros.h"

static bool passes_on(const node *v) { return v->kind == NODE_BUF || v->kind == NODE_NOT; }

void normalise_macro_clocks(normaliser *s) {
    netlist *n = s->draft;
    if (!macro_count(n)) return;
    const node_id *at = macro_port_nodes(s->scratch, n);
    size_t spared = 0;
    vec_each (m, &n->macros->cut)
        vec_each (pin, &m->pins) {
            if (pin->is_output) continue;
            node_id root = at[pin->port];
            while (passes_on(&n->nodes.at[root])) root = n->nodes.at[root].a;
            if (n->nodes.at[root].kind != NODE_INPUT || !(pin->is_clock || n->nodes.at[root].clock_level)) continue;
            for (node *v = &n->nodes.at[at[pin->port]]; passes_on(v); v = &n->nodes.at[v->a]) {
                spared += v->site;
                v->site = false;
            }
        }
    if (spared) vec_push(n->pool, &n->unstruck, (unstruck_cells){spared, "in the clock tree of a macro"});
}
