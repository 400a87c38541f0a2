/* Problems, and narrower ones made of them. */
#include "faultsem/problem.h"

#include "netlist/cones.h"

bool problems_equal(const problem *a, const problem *b) {
    netlist x = *a->net, y = *b->net;
    x.outputs.count = y.outputs.count = 0;
    bool same_rules =
        a->faults.model == b->faults.model && a->faults.k == b->faults.k && a->faults.quiet == b->faults.quiet;
    same_rules &= a->faults.most_faults == b->faults.most_faults && u32_equal(&a->ticks, &b->ticks);
    same_rules &= most_at_once(&a->faults) == most_at_once(&b->faults);
    return same_rules && a->bad == b->bad && netlist_equal_but_for_names(&x, &y);
}

u32_vec problem_sites(pool *p, const problem *q) {
    u32_vec sites = {0};
    for (node_id id = 0; id < netlist_size(q->net); id++)
        if (q->net->nodes.at[id].site) vec_push(p, &sites, id);
    return sites;
}

problem problem_striking(pool *p, const problem *q, const node_id *sites, size_t count) {
    netlist *net = netlist_copy(p, q->net);
    vec_each (v, &net->nodes) v->site = false;
    for (size_t i = 0; i < count; i++) net->nodes.at[sites[i]].site = true;
    problem narrowed = *q;
    narrowed.net = net;
    return narrowed;
}

bool *problem_live_nodes(pool *p, const problem *q) {
    u32_vec roots = {0};
    u32_append(p, &roots, q->kept.at, q->kept.count);
    vec_push(p, &roots, q->bad);
    return netlist_cone(p, q->net, roots.at, roots.count);
}

problem problem_pruned(pool *p, const problem *q, u32_vec *dead) {
    bool *live = problem_live_nodes(p, q);
    netlist *net = netlist_like(p, q->net);
    vec_reserve(p, &net->nodes, q->net->nodes.count);
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(q->net); id++) {
        const node *v = &q->net->nodes.at[id];
        if (live[id] || v->kind == NODE_INPUT) {
            netlist_add(net, *v);
        } else {
            netlist_buf(net, CONSTANT_0);
            vec_push(p, dead, id);
        }
    }
    problem pruned = *q;
    pruned.net = net;
    pruned.probes = (u32_vec){0};
    vec_each (probe, &q->probes)
        if (live[*probe]) vec_push(p, &pruned.probes, *probe);
    pruned.excuses = (u32_vec){0};
    vec_each (excuse, &q->excuses)
        if (live[*excuse / 2]) vec_push(p, &pruned.excuses, *excuse);
    pool_release(live);
    return pruned;
}
