/* Finds the classes of cells that are equal in all fault-free runs, as a greatest fixed point. A base run shows that
 * they hold after the warm-up, and a step run that one period keeps them; whatever breaks either splits a class. */
#include "checker/symbolic/invariant.h"

#include <string.h>

#include "checker/symbolic/products.h"
#include "checker/symbolic/refinement.h"

enum { GUESS_PERIODS = 16, QUIET_DRAWS = 4, PERIODS_PER_DRAW = 4, GLANCE_CONFLICTS = 30, SWEEP_CONFLICTS = 300 };
enum { PLAIN_RUNS = 16 }; /* by hashing; only a deep circuit needs more */

typedef enum { BY_HASHING, AT_A_GLANCE, BY_SWEEPING } rigour;
typedef enum { HOLDS, WEAKENED, UNSAFE } finding;

typedef struct {
    induction base;
    bool *hard; /* by cell: a glance did not decide it */
    hash_map asked;
    trace *suspect;
    pool *run_pool;
    product_sweeper *sweeper; /* of the last run, if that swept */
} finder;

/* Returns false if `bad` shows. Whatever follows from a state inside the guess is inside every inductive part of it. */
static bool simulate(finder *f, uint32_t cycles) {
    simulator *s = f->base.simulator;
    pool_poll(f->base.pool);
    for (uint32_t t = 0; t < cycles; t++) {
        simulator_draw_inputs(s, f->base.problem, &f->base.random);
        simulator_evaluate(s, NULL, 0);
        if (lanes_any(s->low[f->base.problem->bad])) return false;
        simulator_latch(s, NULL);
    }
    return true;
}

static finding simulate_until_quiet(finder *f, unsigned quiet_periods) {
    finding found = HOLDS;
    for (unsigned quiet = 0; quiet < quiet_periods; quiet++) {
        if (!simulate(f, f->base.options->period)) return UNSAFE;
        if (!classes_refine_by_lanes(&f->base.result->classes, f->base.simulator->state)) continue;
        found = WEAKENED;
        quiet = 0;
    }
    return found;
}

static bool guess_by_simulation(finder *f) {
    const netlist *n = f->base.problem->net;
    simulator *s = f->base.simulator = simulator_new(f->base.pool, n);
    if (!simulate(f, f->base.options->warmup)) return false;
    classes *c = &f->base.result->classes;
    *c = classes_new(f->base.result->base_steps.pool, n, &n->cells, s->state);
    classes_refine_by_lanes(c, s->state);
    if (!n->cells.count) return true;
    finding found = simulate_until_quiet(f, GUESS_PERIODS);
    for (unsigned quiet = 0; quiet < QUIET_DRAWS && found != UNSAFE; quiet = found == HOLDS ? quiet + 1 : 0) {
        classes_draw_state(c, s->state, &f->base.random);
        found = simulate_until_quiet(f, PERIODS_PER_DRAW);
    }
    return found != UNSAFE;
}

static finding learn_counterexample(finder *f, uint32_t cycles) {
    simulator *s = f->base.simulator;
    uint64_t seed = random_word(&f->base.random);
    const literal *driver = f->base.drivers.at;
    for (size_t i = 0; i < s->net->cells.count; i++)
        s->state[i] = around_counterexample(f->base.run.prover, *driver++, seed);
    for (uint32_t t = 0; t < cycles; t++) {
        for (size_t i = 0; i < s->net->inputs.count; i++)
            s->inputs[i] = around_counterexample(f->base.run.prover, *driver++, seed);
        simulator_evaluate(s, NULL, 0);
        simulator_latch(s, NULL);
    }
    if (!classes_refine_by_lanes(&f->base.result->classes, s->state))
        fail(f->base.pool, FTX_INTERNAL, "a counterexample to the invariant does not replay");
    return simulate_until_quiet(f, 2) == UNSAFE ? UNSAFE : WEAKENED;
}

/* For each vertex, a hash of how it is built from the cells and inputs, which does not depend on the numbering. */
static uint64_t *shapes_of(const finder *f) {
    const aig *g = f->base.run.prover->aig;
    uint64_t *shapes = NEW_ARRAY(f->base.pool, uint64_t, aig_size(g));
    for (size_t i = f->base.drivers.count; i--;)
        if (!is_constant(f->base.drivers.at[i])) shapes[f->base.drivers.at[i] / 2] = hash_pair(i, 0);
    for (uint32_t id = 1; id < aig_size(g); id++) {
        const vertex *v = &g->vertices.at[id];
        if (is_and(v))
            shapes[id] = hash_pair(shapes[v->left / 2], v->left & 1) + hash_pair(shapes[v->right / 2], v->right & 1);
    }
    return shapes;
}

/* Looks for cheap counterexamples, to spare SAT sweeping. Cells that are sites have restructured logic, which is slow
 * to prove equal without sweeping, and whatever splits them splits the reference's cells too. A question is not asked
 * twice. */
static finding glance_at_classes(finder *f) {
    const classes *c = &f->base.result->classes;
    unroller *r = &f->base.run;
    uint64_t *shapes = shapes_of(f);
    finding found = HOLDS;
    for (size_t i = 0; i < r->net->cells.count && found != UNSAFE; i++) {
        node_id cell = r->net->cells.at[i];
        literal own = r->values[cell], leader = value_of(r->values, c->leaders[i]);
        if (own == leader || f->hard[i] || r->net->nodes.at[cell].site) continue;
        if ((*map_at(&f->asked, hash_pair(shapes[own / 2], shapes[leader / 2]), 0))++) continue;
        proof_outcome outcome = unroller_prove(r, cell, leader, GLANCE_CONFLICTS);
        if (outcome == PROOF_REFUTED) found = learn_counterexample(f, f->base.options->period);
        f->hard[i] = outcome == PROOF_UNKNOWN;
    }
    pool_release(shapes);
    return found;
}

static finding refine_classes(finder *f, uint32_t cycles, rigour how) {
    classes *c = &f->base.result->classes;
    unroller *r = &f->base.run;
    if (how == BY_HASHING) return classes_refine_by_literals(c, r->values, NULL) ? WEAKENED : HOLDS;
    if (how == AT_A_GLANCE) return glance_at_classes(f);
    finding found = HOLDS;
    bool *unproved = NEW_ARRAY(f->base.pool, bool, r->net->cells.count);
    for (size_t i = 0; i < r->net->cells.count && found != UNSAFE; i++) {
        proof_outcome outcome = product_sweeper_prove(f->sweeper, r->net->cells.at[i],
                                                      value_of(r->values, c->leaders[i]), f->base.options->conflicts);
        if (outcome == PROOF_REFUTED) found = learn_counterexample(f, cycles);
        unproved[i] = outcome == PROOF_UNKNOWN;
    }
    if (found == HOLDS && classes_refine_by_literals(c, r->values, unproved)) found = WEAKENED;
    pool_release(unproved);
    return found;
}

static void report_suspect(finder *f, uint32_t cycles) {
    const netlist *n = f->base.problem->net;
    const literal *driver = f->base.drivers.at + n->cells.count;
    f->suspect->count = 0;
    for (uint32_t t = 0; t < cycles; t++) {
        trace_cycle *cycle = trace_extend(f->base.result->base_steps.pool, f->suspect, n);
        for (size_t i = 0; i < n->inputs.count; i++) cycle->inputs[i] = prover_value(f->base.run.prover, *driver++);
    }
}

static bool prove_safe(finder *f, uint32_t cycles_so_far, rigour how) {
    unroller *r = &f->base.run;
    if (how != BY_SWEEPING) return how == AT_A_GLANCE || r->values[f->base.problem->bad] == LITERAL_0;
    proof_outcome outcome =
        product_sweeper_prove(f->sweeper, f->base.problem->bad, LITERAL_0, f->base.options->conflicts);
    if (outcome == PROOF_REFUTED) report_suspect(f, cycles_so_far);
    return outcome == PROOF_FOUND;
}

static bool run_cycles(finder *f, run_kind kind, rigour how) {
    unroller *r = &f->base.run;
    uint32_t cycles = induction_begin(&f->base, kind, how != AT_A_GLANCE), t = 0;
    pool_free(f->run_pool);
    pool *p = f->run_pool = pool_new(f->base.pool);
    uint32_t patience = r->net->cells.count ? UINT32_MAX : f->base.options->conflicts / SWEEP_CONFLICTS;
    f->sweeper = how == BY_SWEEPING
                     ? product_sweeper_new(p, r, f->base.problem->bad, sat_sweeper_new(p, r, SWEEP_CONFLICTS, patience))
                     : NULL;
    for (; t < cycles; t++) {
        if (f->sweeper) f->base.result->has_products |= product_sweep_cycle(f->sweeper);
        unroller_evaluate(r, netlist_size(r->net), NULL);
        if (!prove_safe(f, t + 1, how)) break;
        induction_next(&f->base, kind, t);
    }
    return t == cycles;
}

static finding try_run(finder *f, run_kind kind, rigour how) {
    if (!run_cycles(f, kind, how)) return UNSAFE;
    return refine_classes(f, kind == BASE ? f->base.options->warmup : f->base.options->period, how);
}

static bool find_by_hashing(finder *f) {
    const netlist *n = f->base.problem->net;
    if (!run_cycles(f, BASE, BY_HASHING)) return false;
    classes *c = &f->base.result->classes;
    *c = classes_new(f->base.result->base_steps.pool, n, &n->cells, NULL);
    for (size_t i = 0; i < n->cells.count; i++) c->leaders[i] = f->base.run.values[n->cells.at[i]] & 1;
    refine_classes(f, 0, BY_HASHING);
    finding found;
    for (unsigned runs = 1; (found = try_run(f, STEP, BY_HASHING)) == WEAKENED; runs++)
        if (runs % PLAIN_RUNS == 0)
            classes_refine_incrementally(f->base.pool, c, f->base.run.forms, f->base.options->period);
    return found == HOLDS;
}

/* The base run stays a proof when the classes are weakened after it: equal literals remain equal. */
static bool find_with_solver(finder *f) {
    if (!guess_by_simulation(f)) return false;
    f->hard = NEW_ARRAY(f->base.pool, bool, f->base.problem->net->cells.count);
    finding found = try_run(f, BASE, BY_SWEEPING);
    while (found == WEAKENED) found = refine_classes(f, f->base.options->warmup, BY_SWEEPING);
    if (found == UNSAFE) return false;
    do {
        found = try_run(f, STEP, AT_A_GLANCE);
        if (found == HOLDS) found = try_run(f, STEP, BY_SWEEPING);
    } while (found == WEAKENED);
    return found == HOLDS;
}

induction induction_new(pool *p, const problem *q, const and_form *forms, const invariant_options *options) {
    invariant *inv = NEW(p, invariant);
    uint32_t slots = options->warmup + options->period;
    *inv = (invariant){options->period,           options->warmup,           .slots = NEW_ARRAY(p, literal *, slots),
                       .hypotheses = {.pool = p}, .base_steps = {.pool = p}, .step_steps = {.pool = p}};
    for (uint32_t slot = 0; slot < slots; slot++) inv->slots[slot] = NEW_ARRAY(p, literal, q->net->nodes.count);
    pool *scratch = pool_new(p);
    prover *pr = prover_new(scratch, aig_new(scratch), NULL);
    return (induction){scratch, q, options, inv, unroller_new(scratch, q->net, forms, pr), .empty = prover_here(pr)};
}

static void note_drivers(induction *f, const u32_vec *nodes) {
    vec_each (id, nodes) vec_push(f->pool, &f->drivers, f->run.values[*id]);
}

uint32_t induction_begin(induction *f, run_kind kind, bool is_logged) {
    unroller *r = &f->run;
    text *log = kind == BASE ? &f->result->base_steps : &f->result->step_steps;
    text_truncate(log, 0);
    prover_return(r->prover, f->empty);
    r->prover->log = f->options->certify && is_logged ? log : NULL;
    if (kind == BASE)
        unroller_enter_initial_state(r);
    else
        classes_enter(&f->result->classes, r);
    f->drivers.count = 0;
    note_drivers(f, &r->net->cells);
    note_drivers(f, &r->net->inputs);
    return kind == BASE ? f->options->warmup : f->options->period;
}

void induction_next(induction *f, run_kind kind, uint32_t t) {
    unroller *r = &f->run;
    memcpy(f->result->slots[kind == BASE ? t : f->options->warmup + t], r->values,
           r->net->nodes.count * sizeof(literal));
    unroller_next(r, NULL);
    note_drivers(f, &r->net->inputs);
}

invariant *invariant_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options,
                          trace *suspect) {
    finder f = {induction_new(p, q, forms, options), .suspect = suspect};
    f.asked.pool = f.base.pool;
    bool proved = options->use_solver ? find_with_solver(&f) : find_by_hashing(&f);

    pool_free(f.base.pool);
    return proved ? f.base.result : NULL;
}
