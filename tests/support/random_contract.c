#include "tests/support/oracle.h"
#include "tests/support/reading.h"
#include "transforms/transforms.h"

void random_damage(netlist *n, rng *r) {
    node_id id = n->inputs.at[0];
    while (n->nodes.at[id].kind < NODE_CELL) id = random_below(r, netlist_size(n));
    node *v = &n->nodes.at[id];
    node_id near = id - 1 - random_below(r, id < 12 ? id : 12);
    switch (random_below(r, 4)) {
    case 0: v->start = v->kind == NODE_CELL && !v->start; break;
    case 1: v->kind = v->kind == NODE_AND ? NODE_OR : v->kind == NODE_OR ? NODE_AND : v->kind; break;
    case 2: v->a = v->kind >= NODE_AND ? v->b : v->a; break;
    default: v->a = near;
    }
    if (v->kind < NODE_AND) v->b = v->a;
}

static node_id stirred(netlist *n, node_id a, node_id b) {
    node_id made = netlist_xor(n, a, b);
    n->nodes.at[made].site = true;
    n->nodes.at[made].name = names_add(n->names, pool_printf(n->pool, "stirred%u", made));
    return made;
}

contract random_contract(pool *p, uint64_t seed, scheme s, size_t most_cells) {
    rng r = {.seed = seed};
    size_t inputs = 1 + random_below(&r, 2), cells = 1 + random_below(&r, most_cells);
    netlist *source = random_tangle(p, &r, inputs, cells, 2 + random_below(&r, 3 * cells), 0);
    source->outputs.count = 1;
    /* Most tangles are nearly constant, and would mask anything. */
    vec_each (cell, &source->cells) {
        if (random_below(&r, 4))
            netlist_latch(source, *cell, stirred(source, source->nodes.at[*cell].a, source->inputs.at[0]));
        if (random_below(&r, 4)) source->outputs.at[0].node = stirred(source, source->outputs.at[0].node, *cell);
    }
    netlist *hardened = netlist_copy(p, harden_netlist(p, source, s));
    for (uint32_t blows = random_below(&r, 3); blows; blows--) random_damage(hardened, &r);
    contract_options options = contract_defaults(s);
    options.faults.model = model_at(random_below(&r, MODEL_COUNT));
    options.faults.k += 1 - random_below(&r, 3);
    options.faults.quiet = random_below(&r, 4) ? 0 : random_below(&r, 6);
    options.strike_inputs = random_below(&r, 5) == 0;
    return contract_make(p, source, hardened, &options);
}
