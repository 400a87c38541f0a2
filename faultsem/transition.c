/* A problem as a transition system without faults, for model checking. */
#include "faultsem/transition.h"

#include <string.h>

#include "logic/aig/sequential.h"
#include "logic/aig/words.h"

transition_system transition_new(pool *p, const problem *q, prover *pr) {
    uint32_t longest_wait = q->faults.k - 1 > q->faults.quiet ? q->faults.k - 1 : q->faults.quiet;
    transition_system s = {p, q, problem_sites(p, q), .run = unroller_new(p, q->net, and_forms_of(p, q->net), pr)};
    s.faults_left = q->net->cells.count + longest_wait;
    s.ticks_due = s.faults_left + q->faults.most_faults;
    s.state_size = s.ticks_due + q->ticks.count * q->faults.k;
    s.tallies = most_at_once(&q->faults) > 1;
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

/* A tally is a number in unary: its literal j says "more than j". */
static literal more_than(const u32_vec *tally, size_t j) { return j < tally->count ? tally->at[j] : LITERAL_0; }

static uint32_t region_of(const transition_system *s, uint32_t site) { return s->regions ? s->regions[site] : 0; }

static u32_vec tally_sum(pool *p, const transition_system *s, const u32_vec *a, const u32_vec *b) {
    aig *g = s->run.prover->aig;
    u32_vec sum = {0};
    for (size_t j = 0; j < a->count + b->count && j <= most_at_once(&s->problem->faults); j++) {
        literal more = aig_or(g, more_than(a, j), more_than(b, j));
        for (size_t i = 0; i < j; i++) more = aig_or(g, more, aig_and(g, more_than(a, i), more_than(b, j - 1 - i)));
        vec_push(p, &sum, more);
    }
    return sum;
}

/* A balanced tree, so that a proof gets from any hit to any other in few steps. */
static u32_vec tally_region(pool *p, const transition_system *s, step *made, const u32_vec *sites) {
    size_t count = sites->count;
    u32_vec *tallies = NEW_ARRAY(p, u32_vec, count);
    for (size_t i = 0; i < count; i++) tallies[i] = (u32_vec){&made->hits[sites->at[i]], 1, 1};
    for (; count > 1; count = (count + 1) / 2)
        for (size_t i = 0; i < count; i += 2)
            tallies[i / 2] = i + 1 < count ? tally_sum(p, s, &tallies[i], &tallies[i + 1]) : tallies[i];
    made->region_hits[region_of(s, sites->at[0])] = tallies[0].at[0];
    return tallies[0];
}

/* The sites are positions, whose regions differ only in so many of their low bits. */
static u32_vec tally_hits(pool *p, const transition_system *s, step *made, const u32_vec *sites, unsigned bits) {
    if (!sites->count) return (u32_vec){0};
    if (!bits) return tally_region(p, s, made, sites);
    u32_vec halves[2] = {{0}};
    vec_each (site, sites) vec_push(p, &halves[region_of(s, *site) >> (bits - 1) & 1], *site);
    u32_vec low = tally_hits(p, s, made, &halves[0], bits - 1), high = tally_hits(p, s, made, &halves[1], bits - 1);
    return tally_sum(p, s, &low, &high);
}

static literal tally_is_legal(const transition_system *s, const literal *state, literal allowed, const u32_vec *tally) {
    aig *g = s->run.prover->aig;
    uint32_t at_once = most_at_once(&s->problem->faults);
    literal legal = aig_and(g, more_than(tally, at_once) ^ 1, aig_or(g, allowed, more_than(tally, 0) ^ 1));
    for (uint32_t j = 1; j < at_once && s->problem->faults.most_faults; j++)
        legal = aig_and(g, legal, aig_or(g, state[s->faults_left + j], more_than(tally, j) ^ 1));
    return legal;
}

static void advance_counters(const transition_system *s, const literal *state, const u32_vec *tally, step *made) {
    const problem *q = s->problem;
    literal struck = more_than(tally, 0);
    aig *g = s->run.prover->aig;
    size_t wait = q->net->cells.count, k = q->faults.k;
    literal *next = made->next;
    memcpy(next + wait, state + wait, (s->state_size - wait) * sizeof *next);
    count_down(g, next + wait, s->faults_left - wait, LITERAL_1);
    for (size_t i = wait; i + 1 < wait + k; i++) next[i] = aig_or(g, next[i], struck);
    for (uint32_t j = 0; j < most_at_once(&q->faults); j++)
        count_down(g, next + s->faults_left, q->faults.most_faults, more_than(tally, j));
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
                 NEW_ARRAY(s->pool, literal, s->state_size), .legal = LITERAL_1};
    for (size_t i = 0; i < cells; i++) r->values[n->cells.at[i]] = state[i];
    unroller_enter(r, NULL);
    for (size_t i = 0; i < n->inputs.count; i++) made.inputs[i] = r->values[n->inputs.at[i]];
    if (faults->model == FAULT_SET && s->sites.count) unroller_allow_glitches(r);

    literal allowed = fault_is_allowed(s, state), idle = allowed;
    for (size_t i = 0; i < s->sites.count; i++) {
        unroller_evaluate(r, s->sites.at[i] + 1, NULL);
        literal chosen = aig_fresh(g, true);
        made.hits[i] = s->tallies ? chosen : aig_and(g, idle, chosen);
        if (!s->tallies) idle = aig_and(g, idle, chosen ^ 1);
        unroller_sabotage(r, s->sites.at[i],
                          (saboteur){.does = fault_effects[faults->model].does, .when = made.hits[i]});
    }
    unroller_evaluate(r, netlist_size(n), NULL);
    made.bad = r->high[s->problem->bad];
    unroller_next(r, r->values);

    for (size_t i = 0; i < cells; i++) made.next[i] = r->values[n->cells.at[i]];
    pool *scratch = pool_new(s->pool);
    u32_vec tally = {0};
    if (s->tallies) {
        u32_vec all = {0};
        for (uint32_t i = 0; i < s->sites.count; i++) vec_push(scratch, &all, i);
        made.region_hits = NEW_ARRAY(s->pool, literal, s->sites.count);
        tally = tally_hits(scratch, s, &made, &all, s->regions ? REGION_BITS : 0);
        made.legal = tally_is_legal(s, state, allowed, &tally);
    } else {
        vec_push(scratch, &tally, aig_and(g, allowed, idle ^ 1));
    }
    advance_counters(s, state, &tally, &made);
    pool_free(scratch);
    return made;
}

step transition_total_step(transition_system *s, const literal *state) {
    aig *g = s->run.prover->aig;
    step made = transition_step(s, state);
    made.bad = aig_and(g, made.bad, made.legal);
    for (size_t i = 0; i < s->state_size && s->tallies; i++)
        made.next[i] = bit_choice(g, made.legal, made.next[i], state[i]);
    return made;
}

void transition_record(const transition_system *s, const step *taken, const bool *values, pool *p, trace *t) {
    const netlist *n = s->problem->net;
    if (!literal_value(values, taken->legal)) return;
    trace_cycle *cycle = trace_extend(p, t, n);
    for (size_t i = 0; i < n->inputs.count; i++) cycle->inputs[i] = literal_value(values, taken->inputs[i]);
    for (size_t i = 0; i < s->sites.count; i++)
        if (literal_value(values, taken->hits[i])) cycle_add_site(p, cycle, s->sites.at[i]);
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
    step any = transition_total_step(&s, state);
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
