/* Gathers what steers a proof by twin runs: the voters, the controller, and the nodes at which runs are compared. */
#include "checker/symbolic/structure.h"

#include <string.h>

static bool is_idle(const invariant *inv, node_id cell) {
    for (uint32_t phase = 0; phase < inv->period; phase++)
        if (invariant_phase(inv, phase)[cell] != LITERAL_0) return false;
    return true;
}

/* The gates that load the cells would hide what each cell latches, and join all copies through the source. */
static const netlist *without_power_up(pool *p, const netlist *n, const invariant *inv) {
    const bool *exposed = nodes_exposed(p, n);

    level *fixed = memset(NEW_ARRAY(p, level, n->nodes.count), LEVEL_GLITCH, n->nodes.count);
    fixed[CONSTANT_0] = LEVEL_0;
    fixed[CONSTANT_1] = LEVEL_1;
    vec_each (cell, &n->cells)
        if (!exposed[*cell] && is_idle(inv, *cell)) fixed[*cell] = LEVEL_0;
    netlist *steady = netlist_copy(p, n);
    for (node_id id = 0; id < netlist_size(n); id++) {
        node *v = &steady->nodes.at[id];
        if (!is_gate(v)) continue;
        if (fixed[v->a] != LEVEL_GLITCH) v->a = fixed[v->a];
        if (fixed[v->b] != LEVEL_GLITCH) v->b = fixed[v->b];
        if (v->site || (v->a > CONSTANT_1 && v->b > CONSTANT_1)) continue;
        fixed[id] = level_of_gate(v, fixed);
        v->a = v->b = fixed[id] != LEVEL_GLITCH ? fixed[id] : v->a > CONSTANT_1 ? v->a : v->b;
        v->kind = NODE_BUF;
    }
    return steady;
}

structure structure_find(pool *p, const problem *q, const and_form *forms, const invariant *inv) {
    const netlist *n = q->loads ? without_power_up(p, q->net, inv) : q->net;
    structure s = {q,
                   n,
                   q->loads ? and_forms_of(p, n) : forms,
                   forms,
                   inv,
                   voters_find(p, n, invariant_phase(inv, inv->period - 1), &q->probes),
                   control_find(p, n, inv),
                   .sheltered = 0};
    bool *marked = NEW_ARRAY(p, bool, n->nodes.count);
    marked[q->bad] = true;
    vec_each (probe, &q->probes) marked[*probe] = true;
    vec_each (v, &s.voters.list)
        for (unsigned pin = 0; pin < PINS; pin++) marked[v->pins[pin] / 2] = true;
    size_t voters_passed = 0;
    for (node_id id = 0; id < netlist_size(n); id++) {
        bool is_voter = voters_passed < s.voters.list.count && s.voters.list.at[voters_passed].out == id;
        if (is_voter || (marked[id] && has_operand(&n->nodes.at[id])))
            vec_push(p, &s.checkpoints, (checkpoint){id, is_voter ? &s.voters.list.at[voters_passed++] : NULL});
    }
    pool_release(marked);
    node_id first_stop = s.checkpoints.count ? s.checkpoints.at->node : 0;
    while (s.sheltered < first_stop && !n->nodes.at[s.sheltered].site) s.sheltered++;
    return s;
}
