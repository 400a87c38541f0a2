/* Tells the failures that hold for every run of the source, and poses the search for them. */
#include "checker/witness/definite.h"

#include "checker/witness/ternary.h"
#include "faultsem/start_terms.h"

/* `bad` becomes: an output is owed, and one of the losses is 1. */
static problem with_losses(netlist *n, const monitored *m, const u32_vec *losses) {
    problem q = m->problem;
    node_id any = CONSTANT_0;
    vec_each (loss, losses) any = netlist_or(n, any, *loss);
    q.net = n;
    q.bad = netlist_and(n, any, netlist_and(n, m->due, m->clear));
    return q;
}

/* An unknown output has one rail right, whatever is delivered. So the loss is definite if both are wrong. */
static problem against_both_rails(pool *p, const contract *c, u32_vec *losses) {
    ternary_source t = ternary_source_of(p, c);
    monitored m = monitor_build(p, &t.contract);
    netlist *n = netlist_copy(p, m.problem.net);
    for (size_t i = 0; i < c->delivers.count; i++)
        vec_push(p, losses, netlist_and(n, m.lost.at[i], m.lost.at[c->delivers.count + i]));
    return with_losses(n, &m, losses);
}

problem definite_without_faults(pool *p, const contract *c) { return against_both_rails(p, c, &(u32_vec){0}); }

problem definite_by_faults(pool *p, const monitored *m) {
    const netlist *struck = m->problem.net;
    netlist *n = netlist_copy(p, struck);
    node_id base = netlist_size(n);
    for (node_id id = 0; id < base; id++) {
        const node *v = &struck->nodes.at[id];
        netlist_add(n, has_operand(v) ? (node){base + v->a, base + v->b, .kind = v->kind, .start = v->start}
                                      : (node){.kind = NODE_BUF, .a = id});
    }
    u32_vec losses = {0};
    vec_each (lost, &m->lost) vec_push(p, &losses, netlist_and(n, *lost, netlist_not(n, base + *lost)));
    return with_losses(n, m, &losses);
}

static const level *last_values(pool *p, const problem *q, const trace *t, bool with_faults) {
    replay r = replay_start(p, q->net, q->faults.model);
    vec_each (cycle, t) (with_faults ? replay_step : replay_step_fault_free)(&r, cycle);
    return r.values;
}

static size_t loss_without_faults(pool *p, const contract *c, trace *t) {
    u32_vec losses = {0};
    problem q = against_both_rails(p, c, &losses);
    trace spared = {0};
    vec_each (cycle, t) vec_push(p, &spared, (trace_cycle){.inputs = cycle->inputs, .site = NO_NODE});
    spared.count = trace_refutes_after(p, &q, &spared);
    if (!spared.count) return NO_OUTPUT;
    t->count = spared.count;
    vec_each (cycle, t) *cycle = (trace_cycle){.inputs = cycle->inputs, .site = NO_NODE};
    const level *values = last_values(p, &q, t, false);
    for (size_t output = 0; output < losses.count; output++)
        if (values[losses.at[output]] != LEVEL_0) return output;
    return NO_OUTPUT;
}

size_t definite_loss(pool *p, const contract *c, const monitored *m, trace *t) {
    pool *scratch = pool_new(p);
    const level *struck = last_values(scratch, &m->problem, t, true),
                *spared = last_values(scratch, &m->problem, t, false);
    bool has_choices = source_has_choices(&c->start);
    size_t output = NO_OUTPUT;
    for (size_t i = m->lost.count; i--;) {
        level lost = struck[m->lost.at[i]];
        if (has_choices ? lost != spared[m->lost.at[i]] : lost != LEVEL_0) output = i;
    }
    if (output == NO_OUTPUT) output = loss_without_faults(scratch, c, t);
    pool_free(scratch);
    return output;
}
