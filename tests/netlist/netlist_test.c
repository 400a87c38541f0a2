#include "netlist/cones.h"
#include "netlist/netlist.h"
#include "tests/support/testing.h"

static netlist *toggle_and_spare(pool *p) {
    netlist *n = netlist_new(p, "toggle");
    node_id x = netlist_input(n, names_add(n->names, "x"));
    node_id q = netlist_cell(n, names_add(n->names, "q"), true);
    netlist_latch(n, netlist_cell(n, names_add(n->names, "spare"), false), q);
    netlist_latch(n, q, netlist_xor(n, q, x));
    netlist_output(n, names_add(n->names, "y"), q);
    return n;
}

POOL_TEST(netlist, the_cone_crosses_cells) {
    netlist *n = toggle_and_spare(p);
    bool *inside = netlist_cone(p, n, &n->outputs.at[0].node, 1);
    cr_assert(inside[n->inputs.at[0]] && inside[n->cells.at[0]] && !inside[n->cells.at[1]]);
}

POOL_TEST(netlist, equality_sees_gates_sites_starts_and_names) {
    netlist *n = toggle_and_spare(p), *changed[4];
    cr_assert(netlist_equal(n, toggle_and_spare(p)));
    for (size_t i = 0; i < COUNT_OF(changed); i++) changed[i] = netlist_copy(p, n);
    cr_assert(netlist_equal(n, changed[0]));
    vec_last(&changed[0]->nodes).kind = NODE_OR;
    vec_last(&changed[1]->nodes).site = true;
    changed[2]->nodes.at[n->cells.at[0]].start = false;
    changed[3]->outputs.at[0].name = names_add(n->names, "z");
    for (size_t i = 0; i < COUNT_OF(changed); i++) cr_assert_not(netlist_equal(n, changed[i]), "change %zu", i);
}
