#include "faultsem/transition.h"

stepper stepper_new(pool *p, const problem *q, prover *pr) {
    uint32_t longest_wait = q->faults.k - 1 > q->faults.quiet ? q->faults.k - 1 : q->faults.quiet;
    return (stepper){p, q, problem_sites(p, q), q->net->cells.count + longest_wait,
                     run_new(p, q->net, formulas_of(p, q->net), pr)};
}

literal *stepper_initial_state(const stepper *s) {
    const netlist *n = s->problem->net;
    literal *state = NEW_ARRAY(s->pool, literal, s->state_size);
    for (size_t i = 0; i < s->state_size; i++)
        state[i] =
            i < n->cells.count ? n->nodes.at[n->cells.at[i]].start : i - n->cells.count < s->problem->faults.quiet;
    return state;
}

literal *stepper_any_state(const stepper *s) {
    literal *state = NEW_ARRAY(s->pool, literal, s->state_size);
    for (size_t i = 0; i < s->state_size; i++) state[i] = aig_fresh(s->run.prover->aig, false);
    return state;
}

static void strike_if(run *r, fault_model model, node_id site, literal hit) {
    aig *g = r->prover->aig;
    literal kept = aig_and(g, r->values[site], hit ^ 1);
    if (model == MODEL_SET) {
        r->values[site] = kept;
        r->high[site] = aig_or(g, r->high[site], hit);
    } else {
        r->values[site] = aig_or(g, kept, aig_and(g, r->values[site] ^ 1, hit));
    }
}

step stepper_step(stepper *s, const literal *state) {
    const netlist *n = s->problem->net;
    const fault_rules *faults = &s->problem->faults;
    run *r = &s->run;
    aig *g = r->prover->aig;
    size_t cells = n->cells.count;
    step made = {NEW_ARRAY(s->pool, literal, n->inputs.count), NEW_ARRAY(s->pool, literal, s->sites.count),
                 NEW_ARRAY(s->pool, literal, s->state_size), LITERAL_0};
    for (size_t i = 0; i < cells; i++) r->values[n->cells.at[i]] = state[i];
    run_enter(r, NULL);
    for (size_t i = 0; i < n->inputs.count; i++) made.inputs[i] = r->values[n->inputs.at[i]];
    if (faults->model == MODEL_SET && s->sites.count) run_allow_glitches(r);

    literal allowed = s->state_size > cells ? state[cells] ^ 1 : LITERAL_1, idle = allowed;
    for (size_t i = 0; i < s->sites.count; i++) {
        run_evaluate(r, s->sites.at[i] + 1, NULL);
        literal chosen = aig_fresh(g, true);
        made.hits[i] = aig_and(g, idle, chosen);
        idle = aig_and(g, idle, chosen ^ 1);
        strike_if(r, faults->model, s->sites.at[i], made.hits[i]);
    }
    run_evaluate(r, netlist_size(n), NULL);
    made.bad = r->high[s->problem->bad];
    run_next(r, r->values);

    literal struck = aig_and(g, allowed, idle ^ 1);
    for (size_t i = 0; i < s->state_size; i++) {
        made.next[i] = i < cells ? r->values[n->cells.at[i]] : i + 1 < s->state_size ? state[i + 1] : LITERAL_0;
        if (i >= cells && i - cells + 1 < faults->k) made.next[i] = aig_or(g, made.next[i], struck);
    }
    return made;
}

void stepper_record(const stepper *s, const step *taken, const bool *values, pool *p, trace *t) {
    const netlist *n = s->problem->net;
    trace_cycle *cycle = trace_extend(p, t, n);
    for (size_t i = 0; i < n->inputs.count; i++) cycle->inputs[i] = literal_value(values, taken->inputs[i]);
    for (size_t i = 0; i < s->sites.count; i++)
        if (literal_value(values, taken->hits[i])) cycle->site = s->sites.at[i];
    for (size_t i = 0; i < n->cells.count && cycle->site != NO_NODE; i++)
        if (literal_value(values, taken->next[i])) vec_push(p, &cycle->latch_1, n->cells.at[i]);
}

static node_id node_of(netlist *miter, node_id *nodes, literal x) {
    if (x & 1 && !nodes[x]) nodes[x] = netlist_not(miter, nodes[x ^ 1]);
    return nodes[x];
}

netlist *miter_of(pool *p, const problem *q) {
    pool *scratch = pool_new(p);
    aig *g = aig_new(scratch);
    stepper s = stepper_new(scratch, q, prover_new(scratch, g, NULL));
    const literal *initial = stepper_initial_state(&s);
    step any = stepper_step(&s, stepper_any_state(&s));
    netlist *miter = netlist_new(p, "miter");
    node_id *nodes = NEW_ARRAY(scratch, node_id, 2 * aig_size(g));
    nodes[LITERAL_1] = CONSTANT_1;
    for (uint32_t id = 1; id < aig_size(g); id++) {
        const vertex *v = &g->vertices.at[id];
        if (is_and(v)) {
            node_id left = node_of(miter, nodes, v->left);
            nodes[2 * id] = netlist_and(miter, left, node_of(miter, nodes, v->right));
            continue;
        }
        bool is_state = id <= s.state_size;
        name_id name = names_add(miter->names, pool_printf(scratch, "%s%u",
                                                           is_state     ? "state"
                                                           : v->tainted ? "fault"
                                                                        : "input",
                                                           id));
        nodes[2 * id] = is_state ? netlist_cell(miter, name, initial[id - 1]) : netlist_input(miter, name);
    }
    for (size_t i = 0; i < s.state_size; i++)
        netlist_latch(miter, miter->cells.at[i], node_of(miter, nodes, any.next[i]));
    netlist_output(miter, names_add(miter->names, "bad"), node_of(miter, nodes, any.bad));
    pool_free(scratch);
    return miter;
}
