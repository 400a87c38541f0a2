/* A problem as a transition system without faults, for model checking. */
#include "faultsem/transition.h"

#include <string.h>

#include "logic/aig/sequential.h"

transition_system transition_new(pool *p, const problem *q, prover *pr) {
    uint32_t longest_wait = q->faults.k - 1 > q->faults.quiet ? q->faults.k - 1 : q->faults.quiet;
    transition_system s = {p, q, problem_sites(p, q), .run = unroller_new(p, q->net, and_forms_of(p, q->net), pr)};
    s.faults_left = q->net->cells.count + longest_wait;
    s.ticks_due = s.faults_left + q->faults.most_faults;
    s.state_size = s.ticks_due + q->ticks.count * q->faults.k;
    return s;
}

literal *transition_initial_state(const transition_system *s) {
    const netlist *n = s->problem->net;
    literal *state = NEW_ARRAY(s->pool, literal, s->state_size);
    for (size_t i = 0; i < n->cells.count; i++) state[i] = n->nodes.at[n->cells.at[i]].start;
    for (size_t i = 0; i < s->problem->faults.quiet; i++) state[n->cells.count + i] = LITERAL_1;
    for (size_t i = s->faults_left; i < s->ticks_due; i++) state[i] = LITERAL_1;
    return state;
}

literal *transition_any_state(const transition_system *s) {
    literal *state = NEW_ARRAY(s->pool, literal, s->state_size);
    for (size_t i = 0; i < s->state_size; i++) state[i] = aig_fresh(s->run.prover->aig, false);
    return state;
}

static literal fault_is_allowed(const transition_system *s, const literal *state) {
    aig *g = s->run.prover->aig;
    size_t wait = s->problem->net->cells.count;
    literal allowed = s->faults_left > wait ? state[wait] ^ 1 : LITERAL_1;
    if (s->ticks_due > s->faults_left) allowed = aig_and(g, allowed, state[s->faults_left]);
    for (size_t i = s->ticks_due; i < s->state_size; i += s->problem->faults.k)
        allowed = aig_and(g, allowed, state[i] ^ 1);
    return allowed;
}

static void count_down(aig *g, literal *unary, size_t length, literal by) {
    for (size_t i = 0; i < length; i++) {
        literal kept = aig_and(g, unary[i], by ^ 1);
        unary[i] = aig_or(g, i + 1 < length ? unary[i + 1] : LITERAL_0, kept);
    }
}

static void advance_counters(const transition_system *s, const literal *state, literal struck, step *made) {
    const problem *q = s->problem;
    aig *g = s->run.prover->aig;
    size_t wait = q->net->cells.count, k = q->faults.k;
    literal *next = made->next;
    memcpy(next + wait, state + wait, (s->state_size - wait) * sizeof *next);
    count_down(g, next + wait, s->faults_left - wait, LITERAL_1);
    for (size_t i = wait; i + 1 < wait + k; i++) next[i] = aig_or(g, next[i], struck);
    count_down(g, next + s->faults_left, q->faults.most_faults, struck);
    for (size_t clock = 0; clock < q->ticks.count; clock++) {
        literal *due = next + s->ticks_due + clock * k;
        for (size_t i = 0; i < k; i++) due[i] = aig_or(g, due[i], struck);
        count_down(g, due, k, made->inputs[q->ticks.at[clock]]);
    }
}

step transition_step(transition_system *s, const literal *state) {
    const netlist *n = s->problem->net;
    const fault_rules *faults = &s->problem->faults;
    unroller *r = &s->run;
    aig *g = r->prover->aig;
    size_t cells = n->cells.count;
    step made = {NEW_ARRAY(s->pool, literal, n->inputs.count), NEW_ARRAY(s->pool, literal, s->sites.count),
                 NEW_ARRAY(s->pool, literal, s->state_size), LITERAL_0};
    for (size_t i = 0; i < cells; i++) r->values[n->cells.at[i]] = state[i];
    unroller_enter(r, NULL);
    for (size_t i = 0; i < n->inputs.count; i++) made.inputs[i] = r->values[n->inputs.at[i]];
    if (faults->model == FAULT_SET && s->sites.count) unroller_allow_glitches(r);

    literal allowed = fault_is_allowed(s, state), idle = allowed;
    for (size_t i = 0; i < s->sites.count; i++) {
        unroller_evaluate(r, s->sites.at[i] + 1, NULL);
        literal chosen = aig_fresh(g, true);
        made.hits[i] = aig_and(g, idle, chosen);
        idle = aig_and(g, idle, chosen ^ 1);
        unroller_sabotage(r, s->sites.at[i],
                          (saboteur){.does = fault_effects[faults->model].does, .when = made.hits[i]});
    }
    unroller_evaluate(r, netlist_size(n), NULL);
    made.bad = r->high[s->problem->bad];
    unroller_next(r, r->values);

    for (size_t i = 0; i < cells; i++) made.next[i] = r->values[n->cells.at[i]];
    advance_counters(s, state, aig_and(g, allowed, idle ^ 1), &made);
    return made;
}

void transition_record(const transition_system *s, const step *taken, const bool *values, pool *p, trace *t) {
    const netlist *n = s->problem->net;
    trace_cycle *cycle = trace_extend(p, t, n);
    for (size_t i = 0; i < n->inputs.count; i++) cycle->inputs[i] = literal_value(values, taken->inputs[i]);
    for (size_t i = 0; i < s->sites.count; i++)
        if (literal_value(values, taken->hits[i])) cycle->site = s->sites.at[i];
    for (size_t i = 0; i < n->cells.count && cycle->site != NO_NODE; i++)
        if (literal_value(values, taken->next[i])) vec_push(p, &cycle->latch_1, n->cells.at[i]);
}

netlist *miter_of(pool *p, const problem *q) {
    pool *scratch = pool_new(p);
    sequential circuit = sequential_new(scratch, aig_new(scratch));
    transition_system s = transition_new(scratch, q, prover_new(scratch, circuit.aig, NULL));
    const literal *initial = transition_initial_state(&s);
    literal *roots = NEW_ARRAY(scratch, literal, s.state_size + 1), *state = roots + 1;
    for (size_t i = 0; i < s.state_size; i++) state[i] = sequential_latch(&circuit, initial[i]);
    step any = transition_step(&s, state);
    for (size_t i = 0; i < s.state_size; i++) sequential_feed(&circuit, state[i], any.next[i]);
    roots[0] = any.bad;

    netlist *miter = netlist_new(p, "miter");
    u32_vec inputs = sequential_to_netlist(&circuit, miter, roots, s.state_size + 1, SIZE_MAX);
    for (size_t i = 0; i < s.state_size + inputs.count; i++) {
        bool is_state = i < s.state_size;
        uint32_t id = is_state ? (uint32_t)i + 1 : inputs.at[i - s.state_size];
        const char *kind = is_state ? "state" : is_tainted(circuit.aig, 2 * id) ? "fault" : "input";
        node *v = &miter->nodes.at[is_state ? miter->cells.at[i] : miter->inputs.at[i - s.state_size]];
        v->name = names_add(miter->names, pool_printf(scratch, "%s%u", kind, id));
        v->site = is_state;
    }
    netlist_output(miter, names_add(miter->names, "bad"), roots[0]);
    pool_free(scratch);
    return miter;
}
