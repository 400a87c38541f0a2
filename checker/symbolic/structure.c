/* Gathers what steers a proof by twin runs: the voters, the controller, and the nodes at which runs are compared. */
#include "checker/symbolic/structure.h"

structure structure_find(pool *p, const problem *q, const and_form *forms, const invariant *inv) {
    const netlist *n = q->net;
    structure s = {
        q,  forms, inv, voters_find(p, n, invariant_phase(inv, inv->period - 1), &q->probes), control_find(p, n, inv),
        {0}};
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
    return s;
}
