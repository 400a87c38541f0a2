/* A problem as a transition system without faults, for model checking. */
#include "faultsem/transition.h"

#include "logic/aig/sequential.h"

transition_system transition_new(pool *p, const problem *q, prover *pr) {
    uint32_t longest_wait = q->faults.k - 1 > q->faults.quiet ? q->faults.k - 1 : q->faults.quiet;
    return (transition_system){p, q, problem_sites(p, q), q->net->cells.count + longest_wait,
                               unroller_new(p, q->net, and_forms_of(p, q->net), pr)};
}

literal *transition_initial_state(const transition_system *s) {
    const netlist *n = s->problem->net;
    literal *state = NEW_ARRAY(s->pool, literal, s->state_size);
    for (size_t i = 0; i < s->state_size; i++)
        state[i] =
            i < n->cells.count ? n->nodes.at[n->cells.at[i]].start : i - n->cells.count < s->problem->faults.quiet;
    return state;
}

literal *transition_any_state(const transition_system *s) {
    literal *state = NEW_ARRAY(s->pool, literal, s->state_size);
    for (size_t i = 0; i < s->state_size; i++) state[i] = aig_fresh(s->run.prover->aig, false);
    return state;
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

    literal allowed = s->state_size > cells ? state[cells] ^ 1 : LITERAL_1, idle = allowed;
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

    literal struck = aig_and(g, allowed, idle ^ 1);
    for (size_t i = 0; i < s->state_size; i++) {
        made.next[i] = i < cells ? r->values[n->cells.at[i]] : i + 1 < s->state_size ? state[i + 1] : LITERAL_0;
        if (i >= cells && i - cells + 1 < faults->k) made.next[i] = aig_or(g, made.next[i], struck);
    }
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
