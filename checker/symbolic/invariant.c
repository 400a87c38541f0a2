/* Finds the classes of cells that are equal in all fault-free runs, as a greatest fixed point. A base run shows that
 * they hold after the warm-up, and a step run that one period keeps them; whatever breaks either splits a class. */
#include "checker/symbolic/invariant.h"

#include <string.h>

#include "checker/symbolic/sat_sweeping.h"

enum { GUESS_PERIODS = 16, QUIET_DRAWS = 4, PERIODS_PER_DRAW = 4, GLANCE_CONFLICTS = 30, SWEEP_CONFLICTS = 300 };

typedef enum { BASE, STEP } run_kind;
typedef enum { BY_HASHING, AT_A_GLANCE, BY_SWEEPING } rigour;
typedef enum { HOLDS, WEAKENED, UNSAFE } finding;

typedef struct {
    pool *pool;
    const problem *problem;
    const invariant_options *options;
    invariant *result;
    unroller run;
    prover_mark empty;
    u32_vec drivers; /* the literals of the cells when the run began, then of the inputs in each cycle */
    simulator *simulator;
    rng random;
    bool *hard; /* by cell: a glance did not decide it */
    hash_map asked;
    trace *suspect;
} finder;

/* Returns false if `bad` shows. Whatever follows from a state inside the guess is inside every inductive part of it. */
static bool simulate(finder *f, uint32_t cycles) {
    simulator *s = f->simulator;
    pool_poll(f->pool);
    for (uint32_t t = 0; t < cycles; t++) {
        simulator_draw_inputs(s, f->problem, &f->random);
        simulator_evaluate(s, NULL, 0);
        if (lanes_any(s->low[f->problem->bad])) return false;
        simulator_latch(s, NULL);
    }
    return true;
}

static finding simulate_until_quiet(finder *f, unsigned quiet_periods) {
    finding found = HOLDS;
    for (unsigned quiet = 0; quiet < quiet_periods; quiet++) {
        if (!simulate(f, f->options->period)) return UNSAFE;
        if (!classes_refine_by_lanes(&f->result->classes, f->simulator->state)) continue;
        found = WEAKENED;
        quiet = 0;
    }
    return found;
}

static bool guess_by_simulation(finder *f) {
    const netlist *n = f->problem->net;
    simulator *s = f->simulator = simulator_new(f->pool, n);
    if (!simulate(f, f->options->warmup)) return false;
    bool *ones = NEW_ARRAY(f->pool, bool, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) ones[i] = lane_get(&s->state[i], 0);
    classes *c = &f->result->classes;
    *c = classes_new(f->result->base_steps.pool, n, &n->cells, ones);
    classes_refine_by_lanes(c, s->state);
    if (!n->cells.count) return true;
    finding found = simulate_until_quiet(f, GUESS_PERIODS);
    for (unsigned quiet = 0; quiet < QUIET_DRAWS && found != UNSAFE; quiet = found == HOLDS ? quiet + 1 : 0) {
        classes_draw_state(c, s->state, &f->random);
        found = simulate_until_quiet(f, PERIODS_PER_DRAW);
    }
    return found != UNSAFE;
}

/* The counterexample in lane 0, and its neighbours in the others. */
static lanes around_counterexample(const finder *f, literal x, uint64_t seed) {
    if (is_constant(x)) return lanes_all(x);
    rng own = {.seed = hash_pair(seed, x / 2)};
    lanes flips = lanes_random(&own);
    if (!prover_knows(f->run.prover, x)) return lanes_xor(flips, lanes_all(x & 1));
    for (int w = 0; w < LANE_WORDS; w++)
        for (int thinning = 0; thinning < 2 * w + 2; thinning++) flips.word[w] &= random_word(&own);
    flips.word[0] &= ~UINT64_C(1);
    return lanes_xor(flips, lanes_all(prover_value(f->run.prover, x)));
}

static finding learn_counterexample(finder *f, uint32_t cycles) {
    simulator *s = f->simulator;
    uint64_t seed = random_word(&f->random);
    const literal *driver = f->drivers.at;
    for (size_t i = 0; i < s->net->cells.count; i++) s->state[i] = around_counterexample(f, *driver++, seed);
    for (uint32_t t = 0; t < cycles; t++) {
        for (size_t i = 0; i < s->net->inputs.count; i++) s->inputs[i] = around_counterexample(f, *driver++, seed);
        simulator_evaluate(s, NULL, 0);
        simulator_latch(s, NULL);
    }
    if (!classes_refine_by_lanes(&f->result->classes, s->state))
        fail(f->pool, FTX_INTERNAL, "a counterexample to the invariant does not replay");
    return simulate_until_quiet(f, 2) == UNSAFE ? UNSAFE : WEAKENED;
}

/* For each vertex, a hash of how it is built from the cells and inputs, which does not depend on the numbering. */
static uint64_t *shapes_of(const finder *f) {
    const aig *g = f->run.prover->aig;
    uint64_t *shapes = NEW_ARRAY(f->pool, uint64_t, aig_size(g));
    for (size_t i = f->drivers.count; i--;)
        if (!is_constant(f->drivers.at[i])) shapes[f->drivers.at[i] / 2] = hash_pair(i, 0);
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
    const classes *c = &f->result->classes;
    unroller *r = &f->run;
    uint64_t *shapes = shapes_of(f);
    finding found = HOLDS;
    for (size_t i = 0; i < r->net->cells.count && found != UNSAFE; i++) {
        node_id cell = r->net->cells.at[i];
        literal own = r->values[cell], leader = value_of(r->values, c->leaders[i]);
        if (own == leader || f->hard[i] || r->net->nodes.at[cell].site) continue;
        if ((*map_at(&f->asked, hash_pair(shapes[own / 2], shapes[leader / 2]), 0))++) continue;
        proof_outcome outcome = unroller_prove(r, cell, leader, GLANCE_CONFLICTS);
        if (outcome == PROOF_REFUTED) found = learn_counterexample(f, f->options->period);
        f->hard[i] = outcome == PROOF_UNKNOWN;
    }
    pool_release(shapes);
    return found;
}

static finding refine_classes(finder *f, uint32_t cycles, rigour how) {
    classes *c = &f->result->classes;
    unroller *r = &f->run;
    if (how == BY_HASHING) return classes_refine_by_literals(c, r->values, NULL) ? WEAKENED : HOLDS;
    if (how == AT_A_GLANCE) return glance_at_classes(f);
    finding found = HOLDS;
    bool *unproved = NEW_ARRAY(f->pool, bool, r->net->cells.count);
    for (size_t i = 0; i < r->net->cells.count && found != UNSAFE; i++) {
        proof_outcome outcome =
            unroller_prove(r, r->net->cells.at[i], value_of(r->values, c->leaders[i]), f->options->conflicts);
        if (outcome == PROOF_REFUTED) found = learn_counterexample(f, cycles);
        unproved[i] = outcome == PROOF_UNKNOWN;
    }
    if (found == HOLDS && classes_refine_by_literals(c, r->values, unproved)) found = WEAKENED;
    pool_release(unproved);
    return found;
}

static void report_suspect(finder *f, uint32_t cycles) {
    const netlist *n = f->problem->net;
    const literal *driver = f->drivers.at + n->cells.count;
    f->suspect->count = 0;
    for (uint32_t t = 0; t < cycles; t++) {
        trace_cycle *cycle = trace_extend(f->result->base_steps.pool, f->suspect, n);
        for (size_t i = 0; i < n->inputs.count; i++) cycle->inputs[i] = prover_value(f->run.prover, *driver++);
    }
}

static bool prove_safe(finder *f, uint32_t cycles_so_far, rigour how) {
    unroller *r = &f->run;
    if (how != BY_SWEEPING) return how == AT_A_GLANCE || r->values[f->problem->bad] == LITERAL_0;
    proof_outcome outcome = unroller_prove(r, f->problem->bad, LITERAL_0, f->options->conflicts);
    if (outcome == PROOF_REFUTED) report_suspect(f, cycles_so_far);
    return outcome == PROOF_FOUND;
}

static void begin_run(finder *f, run_kind kind, rigour how) {
    unroller *r = &f->run;
    text *log = kind == BASE ? &f->result->base_steps : &f->result->step_steps;
    text_truncate(log, 0);
    prover_return(r->prover, f->empty);
    r->prover->log = f->options->certify && how != AT_A_GLANCE ? log : NULL;
    if (kind == BASE)
        unroller_enter_initial_state(r);
    else
        classes_enter(&f->result->classes, r);
    f->drivers.count = 0;
    vec_each (cell, &r->net->cells) vec_push(f->pool, &f->drivers, r->values[*cell]);
}

static bool run_cycles(finder *f, run_kind kind, rigour how) {
    unroller *r = &f->run;
    begin_run(f, kind, how);
    pool *scratch = pool_new(f->pool);
    uint32_t patience = r->net->cells.count ? UINT32_MAX : f->options->conflicts / SWEEP_CONFLICTS;
    sat_sweeper *s = how == BY_SWEEPING ? sat_sweeper_new(scratch, r, SWEEP_CONFLICTS, patience) : NULL;
    uint32_t cycles = kind == BASE ? f->options->warmup : f->options->period, t = 0;
    for (; t < cycles; t++) {
        vec_each (input, &r->net->inputs) vec_push(f->pool, &f->drivers, r->values[*input]);
        if (s) sat_sweep_cycle(s);
        unroller_evaluate(r, netlist_size(r->net), NULL);
        if (!prove_safe(f, t + 1, how)) break;
        memcpy(f->result->slots[kind == BASE ? t : f->options->warmup + t], r->values,
               r->net->nodes.count * sizeof(literal));
        unroller_next(r, NULL);
    }
    pool_free(scratch);
    return t == cycles;
}

static finding try_run(finder *f, run_kind kind, rigour how) {
    if (!run_cycles(f, kind, how)) return UNSAFE;
    return refine_classes(f, kind == BASE ? f->options->warmup : f->options->period, how);
}

static bool find_by_hashing(finder *f) {
    const netlist *n = f->problem->net;
    if (!run_cycles(f, BASE, BY_HASHING)) return false;
    bool *ones = NEW_ARRAY(f->pool, bool, n->cells.count);
    for (size_t i = 0; i < n->cells.count; i++) ones[i] = f->run.values[n->cells.at[i]] & 1;
    f->result->classes = classes_new(f->result->base_steps.pool, n, &n->cells, ones);
    refine_classes(f, 0, BY_HASHING);
    finding found;
    do found = try_run(f, STEP, BY_HASHING);
    while (found == WEAKENED);
    return found == HOLDS;
}

/* The base run stays a proof when the classes are weakened after it: equal literals remain equal. */
static bool find_with_solver(finder *f) {
    if (!guess_by_simulation(f)) return false;
    f->hard = NEW_ARRAY(f->pool, bool, f->problem->net->cells.count);
    finding found;
    do found = try_run(f, BASE, BY_SWEEPING);
    while (found == WEAKENED);
    if (found == UNSAFE) return false;
    do {
        found = try_run(f, STEP, AT_A_GLANCE);
        if (found == HOLDS) found = try_run(f, STEP, BY_SWEEPING);
    } while (found == WEAKENED);
    return found == HOLDS;
}

invariant *invariant_new(pool *p, const netlist *n, const invariant_options *options) {
    invariant *inv = NEW(p, invariant);
    uint32_t slots = options->warmup + options->period;
    *inv = (invariant){options->period,           options->warmup,           .slots = NEW_ARRAY(p, literal *, slots),
                       .hypotheses = {.pool = p}, .base_steps = {.pool = p}, .step_steps = {.pool = p}};
    for (uint32_t slot = 0; slot < slots; slot++) inv->slots[slot] = NEW_ARRAY(p, literal, n->nodes.count);
    return inv;
}

invariant *invariant_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options,
                          trace *suspect) {
    invariant *inv = invariant_new(p, q->net, options);
    pool *scratch = pool_new(p);
    prover *pr = prover_new(scratch, aig_new(scratch), NULL);
    finder f = {scratch,
                q,
                options,
                inv,
                unroller_new(scratch, q->net, forms, pr),
                prover_here(pr),
                .asked = {.pool = scratch},
                .suspect = suspect};
    bool proved = options->use_solver ? find_with_solver(&f) : find_by_hashing(&f);

    pool_free(scratch);
    return proved ? inv : NULL;
}
