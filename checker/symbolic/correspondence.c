/* Signal correspondence. Simulation guesses which gates and cells are equal; one period is then unrolled with the
 * guess assumed in its first cycle and proved after its last, and each counterexample weakens the guess. */
#include "checker/symbolic/correspondence.h"

enum { GUESS_PERIODS = 32, PERIODS_AFTER_A_COUNTEREXAMPLE = 3, SIGNAL_CONFLICTS = 3000 };
enum { MANY_HYPOTHESES = 256, WINDOW_DEPTH = 24, WINDOW_CONFLICTS = 100 };

typedef struct {
    induction base;
    u32_vec signals;
    classes guess; /* of the signals */
    lanes *sample;
    bool unsafe, weakened;
    size_t calls;
    size_t next_window, window_pause; /* in calls */

    VEC(equality) merges;
    hash_map merge_of; /* by vertex */
} finder;

static void evaluate_randomly(finder *f) {
    simulator *s = f->base.simulator;
    simulator_draw_inputs(s, f->base.problem, &f->base.random);
    simulator_evaluate(s, NULL, 0);
    f->unsafe |= lanes_any(s->low[f->base.problem->bad]);
}

static void advance_randomly(finder *f, uint32_t cycles) {
    for (uint32_t t = 0; t < cycles; t++) {
        simulator_latch(f->base.simulator, NULL);
        evaluate_randomly(f);
    }
}

/* Starts in a cycle of the slot that has been evaluated. */
static void refine_until_quiet(finder *f, unsigned quiet_periods) {
    for (unsigned quiet = 0; quiet < quiet_periods && !f->unsafe; quiet++) {
        pool_poll(f->base.pool);
        for (size_t i = 0; i < f->signals.count; i++) f->sample[i] = f->base.simulator->low[f->signals.at[i]];
        if (classes_refine_by_lanes(&f->guess, f->sample)) quiet = 0;
        advance_randomly(f, f->base.options->period);
    }
}

static void guess_by_simulation(finder *f) {
    const netlist *n = f->base.problem->net;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].kind == NODE_CELL || is_binary(&n->nodes.at[id])) vec_push(f->base.pool, &f->signals, id);
    f->sample = NEW_ARRAY(f->base.pool, lanes, f->signals.count);
    evaluate_randomly(f);
    advance_randomly(f, f->base.options->warmup);
    for (size_t i = 0; i < f->signals.count; i++) f->sample[i] = f->base.simulator->low[f->signals.at[i]];
    f->guess = classes_new(f->base.pool, n, &f->signals, f->sample);
    refine_until_quiet(f, GUESS_PERIODS);
}

/* Its neighbours may break the hypotheses, so all lanes take the counterexample itself, and part only after it. */
static void learn_counterexample(finder *f, uint32_t cycles) {
    simulator *s = f->base.simulator;
    const literal *driver = f->base.drivers.at;
    for (size_t i = 0; i < s->net->cells.count; i++)
        s->state[i] = lanes_all(prover_value(f->base.run.prover, *driver++));
    for (uint32_t t = 0; t <= cycles; t++) {
        if (t) simulator_latch(s, NULL);
        for (size_t i = 0; i < s->net->inputs.count; i++)
            s->inputs[i] = lanes_all(prover_value(f->base.run.prover, *driver++));
        simulator_evaluate(s, NULL, 0);
    }
    f->weakened = true;
    refine_until_quiet(f, PERIODS_AFTER_A_COUNTEREXAMPLE);
}

/* Each cell follows the first cell that corresponds to it. Returns how many follow another. */
static uint32_t derive_cell_classes(finder *f) {
    classes *cells = &f->base.result->classes;
    hash_map first_cell = {.pool = f->base.pool};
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
    vec_push(f->base.pool, &f->merges, e);
}

/* Returns whether the signal has its leader's literal, once earlier merges of the same vertex are repeated. */
static bool evaluate_signal(finder *f, size_t signal) {
    unroller *r = &f->base.run;
    node_id id = f->signals.at[signal];
    unroller_evaluate(r, id + 1, NULL);
    for (const uint32_t *known; (known = map_find(&f->merge_of, r->values[id] / 2));)
        unroller_merge(r, id, equality_negated(f->merges.at[*known], f->merges.at[*known].from != r->values[id]));
    return r->values[id] == value_of(r->values, f->guess.leaders[signal]);
}

static void assume(finder *f, size_t signal, uint32_t first_number) {
    unroller *r = &f->base.run;
    node_id id = f->signals.at[signal];
    unroller_log(r, "known", 1, (uint32_t[]){first_number + f->base.result->hypothesis_count++});
    text_printf(&f->base.result->hypotheses, "hypothesis %u %u\n", id, f->guess.leaders[signal]);
    equality e = {.from = r->values[id], .to = value_of(r->values, f->guess.leaders[signal])};
    e.forward = prover_add_premise(r->prover, (literal[]){e.from ^ 1, e.to}, 2);
    e.backward = prover_add_premise(r->prover, (literal[]){e.from, e.to ^ 1}, 2);
    unroller_merge(r, id, e);
    note_merge(f, e);
}

static bool can_go_on(const finder *f) {
    return !f->unsafe && f->calls + f->base.run.prover->conflicts < f->base.options->conflicts;
}

/* A RAM whose write is delayed has a hypothesis for each bit, and each address that the solver tries runs through them
 * all. A window around the two signals spares that. One that fails costs the solver's state, so they then grow rare. */
static proof_outcome prove_signal(finder *f, literal own, literal leader, equality *e) {
    prover *pr = f->base.run.prover;
    if (f->base.result->hypothesis_count >= MANY_HYPOTHESES && f->calls >= f->next_window) {
        size_t premises = pr->premises.count;
        pr->premises.count = 0; /* the window does without them */
        prover_focus(pr, (literal[]){own, leader}, 2, WINDOW_DEPTH, false);
        pr->premises.count = premises;
        proof_outcome outcome = prover_prove_between(pr, own, own, leader, WINDOW_CONFLICTS, e);
        prover_forget(pr);
        if (outcome == PROOF_FOUND) return outcome;
        f->window_pause = 2 * f->window_pause + 1;
        f->next_window = f->calls + f->window_pause;
    }
    return prover_prove_between(pr, own, own, leader, SIGNAL_CONFLICTS, e);
}

static void prove_signals(finder *f, uint32_t cycles) {
    unroller *r = &f->base.run;
    for (size_t i = 0; i < f->signals.count && can_go_on(f); i++)
        while (!evaluate_signal(f, i) && can_go_on(f)) {
            node_id id = f->signals.at[i];
            equality e;
            unroller_catch_up(r);
            f->calls++;
            proof_outcome outcome = prove_signal(f, r->values[id], value_of(r->values, f->guess.leaders[i]), &e);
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

static void try_run(finder *f, run_kind kind) {
    unroller *r = &f->base.run;
    text_truncate(&f->base.result->hypotheses, 0);
    f->merges.count = f->base.result->hypothesis_count = 0;
    map_clear(&f->merge_of);
    f->weakened = false;
    uint32_t class_count = derive_cell_classes(f), cycles = induction_begin(&f->base, kind, true);
    for (uint32_t t = 0; t < cycles && can_go_on(f); t++) {
        for (size_t i = 0; i < f->signals.count; i++)
            if (!evaluate_signal(f, i) && kind == STEP && t == 0) assume(f, i, class_count);
        unroller_evaluate(r, netlist_size(r->net), NULL);
        f->unsafe |= unroller_prove(r, f->base.problem->bad, LITERAL_0, f->base.options->conflicts) != PROOF_FOUND;
        induction_next(&f->base, kind, t);
    }
    prove_signals(f, cycles);
}

invariant *correspondence_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options) {
    const netlist *n = q->net;
    finder f = {.base = induction_new(p, q, forms, options)};
    pool *scratch = f.merge_of.pool = f.base.pool;
    f.base.simulator = simulator_new(scratch, n);
    f.base.result->classes = classes_new(p, n, &n->cells, NULL);
    guess_by_simulation(&f);
    for (run_kind kind = BASE; kind <= STEP; kind++)
        for (f.weakened = true; f.weakened && can_go_on(&f);) try_run(&f, kind);
    bool proved = can_go_on(&f);
    pool_free(scratch);
    return proved ? f.base.result : NULL;
}
