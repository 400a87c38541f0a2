/* Signal correspondence. Simulation guesses which gates and cells are equal; one period is then unrolled with the
 * guess assumed in its first cycle and proved after its last, and each counterexample weakens the guess. */
#include "checker/symbolic/correspondence.h"

#include <string.h>

enum { GUESS_PERIODS = 32, PERIODS_AFTER_A_COUNTEREXAMPLE = 3, SIGNAL_CONFLICTS = 3000 };

typedef struct {
    pool *pool;
    const problem *problem;
    const invariant_options *options;
    invariant *result;
    u32_vec signals;
    classes guess; /* of the signals */
    lanes *sample;
    simulator *simulator;
    rng random;
    bool unsafe, weakened;
    size_t calls;

    unroller run;
    prover_mark empty;
    u32_vec drivers; /* the literals of the cells when the run began, then of the inputs in each cycle */
    VEC(equality) merges;
    hash_map merge_of; /* by vertex */
} finder;

static void evaluate_randomly(finder *f) {
    simulator *s = f->simulator;
    simulator_draw_inputs(s, f->problem, &f->random);
    simulator_evaluate(s, NULL, 0);
    f->unsafe |= lanes_any(s->low[f->problem->bad]);
}

static void advance_randomly(finder *f, uint32_t cycles) {
    for (uint32_t t = 0; t < cycles; t++) {
        simulator_latch(f->simulator, NULL);
        evaluate_randomly(f);
    }
}

/* Starts in a cycle of the slot that has been evaluated. */
static void refine_until_quiet(finder *f, unsigned quiet_periods) {
    for (unsigned quiet = 0; quiet < quiet_periods && !f->unsafe; quiet++) {
        pool_poll(f->pool);
        for (size_t i = 0; i < f->signals.count; i++) f->sample[i] = f->simulator->low[f->signals.at[i]];
        if (classes_refine_by_lanes(&f->guess, f->sample)) quiet = 0;
        advance_randomly(f, f->options->period);
    }
}

static void guess_by_simulation(finder *f) {
    const netlist *n = f->problem->net;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].kind == NODE_CELL || is_binary(&n->nodes.at[id])) vec_push(f->pool, &f->signals, id);
    f->sample = NEW_ARRAY(f->pool, lanes, f->signals.count);
    evaluate_randomly(f);
    advance_randomly(f, f->options->warmup);
    bool *ones = NEW_ARRAY(f->pool, bool, f->signals.count);
    for (size_t i = 0; i < f->signals.count; i++) ones[i] = lane_get(&f->simulator->low[f->signals.at[i]], 0);
    f->guess = classes_new(f->pool, n, &f->signals, ones);
    refine_until_quiet(f, GUESS_PERIODS);
}

/* Its neighbours may break the hypotheses, so all lanes take the counterexample itself, and part only after it. */
static void learn_counterexample(finder *f, uint32_t cycles) {
    simulator *s = f->simulator;
    const literal *driver = f->drivers.at;
    for (size_t i = 0; i < s->net->cells.count; i++) s->state[i] = lanes_all(prover_value(f->run.prover, *driver++));
    for (uint32_t t = 0; t <= cycles; t++) {
        if (t) simulator_latch(s, NULL);
        for (size_t i = 0; i < s->net->inputs.count; i++)
            s->inputs[i] = lanes_all(prover_value(f->run.prover, *driver++));
        simulator_evaluate(s, NULL, 0);
    }
    f->weakened = true;
    refine_until_quiet(f, PERIODS_AFTER_A_COUNTEREXAMPLE);
}

/* Each cell follows the first cell that corresponds to it. Returns how many follow another. */
static uint32_t derive_cell_classes(finder *f) {
    classes *cells = &f->result->classes;
    hash_map first_cell = {.pool = f->pool};
    map_at(&first_cell, CONSTANT_0, 2 * CONSTANT_0);
    uint32_t followers = 0;
    for (size_t i = 0; i < cells->members->count; i++) {
        node_id cell = cells->members->at[i];
        uint32_t leader = f->guess.leaders[f->guess.position[cell]];
        cells->leaders[i] = *map_at(&first_cell, leader / 2, 2 * cell + (leader & 1)) ^ (leader & 1);
        followers += !leads_class(cells, i);
    }
    pool_release(first_cell.slots);
    return followers;
}

static void note_merge(finder *f, equality e) {
    if (e.from / 2 <= e.to / 2) return;
    map_at(&f->merge_of, e.from / 2, (uint32_t)f->merges.count);
    vec_push(f->pool, &f->merges, e);
}

/* Returns whether the signal has its leader's literal, once earlier merges of the same vertex are repeated. */
static bool evaluate_signal(finder *f, size_t signal) {
    unroller *r = &f->run;
    node_id id = f->signals.at[signal];
    unroller_evaluate(r, id + 1, NULL);
    for (const uint32_t *known; (known = map_find(&f->merge_of, r->values[id] / 2));)
        unroller_merge(r, id, equality_negated(f->merges.at[*known], f->merges.at[*known].from != r->values[id]));
    return r->values[id] == value_of(r->values, f->guess.leaders[signal]);
}

static void assume(finder *f, size_t signal, uint32_t first_number) {
    unroller *r = &f->run;
    node_id id = f->signals.at[signal];
    unroller_log(r, "known", 1, (uint32_t[]){first_number + f->result->hypothesis_count++});
    text_printf(&f->result->hypotheses, "hypothesis %u %u\n", id, f->guess.leaders[signal]);
    equality e = {.from = r->values[id], .to = value_of(r->values, f->guess.leaders[signal])};
    e.forward = prover_add_premise(r->prover, (literal[]){e.from ^ 1, e.to}, 2);
    e.backward = prover_add_premise(r->prover, (literal[]){e.from, e.to ^ 1}, 2);
    unroller_merge(r, id, e);
    note_merge(f, e);
}

static bool can_go_on(const finder *f) {
    return !f->unsafe && f->calls + f->run.prover->conflicts < f->options->conflicts;
}

static void prove_signals(finder *f, uint32_t cycles) {
    unroller *r = &f->run;
    for (size_t i = 0; i < f->signals.count && can_go_on(f); i++)
        while (!evaluate_signal(f, i) && can_go_on(f)) {
            node_id id = f->signals.at[i];
            equality e;
            unroller_catch_up(r);
            f->calls++;
            proof_outcome outcome =
                prover_prove_between(r->prover, r->values[id], r->values[id], value_of(r->values, f->guess.leaders[i]),
                                     SIGNAL_CONFLICTS, &e);
            if (outcome == PROOF_REFUTED) {
                learn_counterexample(f, cycles);
                continue;
            }
            if (outcome == PROOF_FOUND) {
                unroller_merge(r, id, e);
                note_merge(f, e);
            } else {
                f->guess.leaders[i] = 2 * id;
                f->weakened = true;
            }
            break;
        }
    unroller_catch_up(r);
}

static uint32_t begin_run(finder *f, bool is_step) {
    unroller *r = &f->run;
    text *log = is_step ? &f->result->step_steps : &f->result->base_steps;
    text_truncate(log, 0);
    text_truncate(&f->result->hypotheses, 0);
    prover_return(r->prover, f->empty);
    r->prover->log = f->options->certify ? log : NULL;
    f->drivers.count = f->merges.count = f->result->hypothesis_count = 0;
    map_clear(&f->merge_of);
    f->weakened = false;
    uint32_t class_count = derive_cell_classes(f);
    if (is_step)
        classes_enter(&f->result->classes, r);
    else
        unroller_enter_initial_state(r);
    vec_each (cell, &r->net->cells) vec_push(f->pool, &f->drivers, r->values[*cell]);
    return class_count;
}

static void try_run(finder *f, bool is_step) {
    unroller *r = &f->run;
    uint32_t class_count = begin_run(f, is_step), cycles = is_step ? f->options->period : f->options->warmup;
    for (uint32_t t = 0; can_go_on(f); t++) {
        vec_each (input, &r->net->inputs) vec_push(f->pool, &f->drivers, r->values[*input]);
        if (t == cycles) break;
        for (size_t i = 0; i < f->signals.count; i++)
            if (!evaluate_signal(f, i) && is_step && t == 0) assume(f, i, class_count);
        unroller_evaluate(r, netlist_size(r->net), NULL);
        f->unsafe |= unroller_prove(r, f->problem->bad, LITERAL_0, f->options->conflicts) != PROOF_FOUND;
        memcpy(f->result->slots[is_step ? f->options->warmup + t : t], r->values,
               r->net->nodes.count * sizeof(literal));
        unroller_next(r, NULL);
    }
    prove_signals(f, cycles);
}

invariant *correspondence_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options) {
    const netlist *n = q->net;
    pool *scratch = pool_new(p);
    prover *pr = prover_new(scratch, aig_new(scratch), NULL);
    finder f = {scratch,
                q,
                options,
                invariant_new(p, n, options),
                .simulator = simulator_new(scratch, n),
                .run = unroller_new(scratch, n, forms, pr),
                .empty = prover_here(pr),
                .merge_of = {.pool = scratch}};
    f.result->classes = classes_new(p, n, &n->cells, NEW_ARRAY(scratch, bool, n->cells.count));
    guess_by_simulation(&f);
    for (int is_step = 0; is_step < 2; is_step++) {
        for (f.weakened = true; f.weakened && can_go_on(&f);) try_run(&f, is_step);
    }
    bool proved = can_go_on(&f);
    pool_free(scratch);
    return proved ? f.result : NULL;
}
