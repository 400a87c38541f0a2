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
    q.bad = monitor_unexcused(n, m, netlist_and(n, any, netlist_and(n, m->due, m->clear)));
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
    problem q = with_losses(n, m, &losses);
    if (m->silent != CONSTANT_1) q.bad = netlist_and(n, q.bad, base + m->silent);
    return q;
}

/* So many cycles before the last. */
static const level *values_before(pool *p, const problem *q, const trace *t, uint32_t cycles, bool with_faults) {
    replay r = replay_start(p, q->net, q->faults.model);
    for (size_t i = 0; i + cycles < t->count; i++) (with_faults ? replay_step : replay_step_fault_free)(&r, &t->at[i]);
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
    const level *values = values_before(p, &q, t, c->excuses.within, false);
    for (size_t output = 0; output < losses.count; output++)
        if (values[losses.at[output]] != LEVEL_0) return output;
    return NO_OUTPUT;
}

size_t definite_loss(pool *p, const contract *c, const monitored *m, trace *t) {
    pool *scratch = pool_new(p);
    const level *struck = values_before(scratch, &m->problem, t, m->within, true),
                *spared = values_before(scratch, &m->problem, t, m->within, false);
    bool has_choices = source_has_choices(&c->start);
    /* A fault-free run with an alarm owes nothing, so it tells nothing of the source's choices. */
    bool is_excused = has_choices && m->silent != CONSTANT_1 &&
                      values_before(scratch, &m->problem, t, 0, false)[m->silent] != LEVEL_1;
    size_t output = NO_OUTPUT;
    for (size_t i = is_excused ? 0 : m->lost.count; i--;) {
        level lost = struck[m->lost.at[i]];
        if (has_choices ? lost != spared[m->lost.at[i]] : lost != LEVEL_0) output = i;
    }
    if (output == NO_OUTPUT) output = loss_without_faults(scratch, c, t);
    pool_free(scratch);
    return output;
}
