#ifndef FTX_FAULTSEM_AND_FORM_H
#define FTX_FAULTSEM_AND_FORM_H
#include "netlist/netlist.h"

/* Every node is and(a ^ in, b ^ in) ^ out, so the simulator and the unroller need no branch. What is no gate reads
 * itself. */
typedef struct {
    node_id a, b;
    uint8_t invert_in, invert_out;
} and_form;

static inline and_form and_form_of(const netlist *n, node_id id) {
    const node *v = &n->nodes.at[id];
    return (and_form){is_gate(v) ? v->a : id, is_gate(v) ? v->b : id, v->kind == NODE_OR,
                      v->kind == NODE_OR || v->kind == NODE_NOT};
}

static inline and_form *and_forms_of(pool *p, const netlist *n) {
    and_form *forms = NEW_ARRAY(p, and_form, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) forms[id] = and_form_of(n, id);
    return forms;
}

#endif
