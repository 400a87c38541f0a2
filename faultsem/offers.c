/* The invariants that a user offers. They are hints beside a problem and no part of it, so a proof that uses one must
 * prove it too, and a certificate's claim does not mention it. */
#include "faultsem/offers.h"

#include "faultsem/alarms.h"
#include "netlist/cones.h"

offers offers_of_contract(pool *p, const contract *c, const monitored *m) {
    if (!c->invariants.count) return (offers){0};
    embedding e = {c->hardened, netlist_copy(p, m->problem.net), m->hardened_base};
    offers made = {e.into, .shared = netlist_size(e.into)};
    vec_each (given, &c->invariants)
        vec_push(p, &made.nodes, netlist_or(e.into, embedded_condition(p, e, "--invariant", *given), m->broken));
    return made;
}

offers offers_carried(pool *p, const offers *from, const netlist *to, const node_id *leaves) {
    netlist *net = netlist_copy(p, to);
    offers made = {net, .shared = netlist_size(to)};
    bool *is_needed = NEW_ARRAY(p, bool, from->net->nodes.count);
    node_id *image = NEW_ARRAY(p, node_id, from->net->nodes.count);
    vec_each (id, &from->nodes) is_needed[*id] = true;
    mark_operands(from->net, is_needed);
    for (node_id id = 0; id < netlist_size(from->net); id++) {
        const node *v = &from->net->nodes.at[id];
        if (!is_needed[id]) continue;
        node_id a = image[v->a], b = is_binary(v) ? image[v->b] : CONSTANT_0;
        if (!is_gate(v))
            image[id] = v->kind == NODE_CONSTANT ? id : leaves[id];
        else
            image[id] = a == NO_NODE || b == NO_NODE ? NO_NODE : netlist_add(net, (node){a, b, .kind = v->kind});
    }
    vec_each (id, &from->nodes)
        if (image[*id] != NO_NODE) vec_push(p, &made.nodes, image[*id]);
    pool_release(image);
    pool_release(is_needed);
    return made;
}
