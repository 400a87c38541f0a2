/* Induction with linear relations. The step assumes them, and first shows that each decoder's syndrome is 0, which
 * folds its correction away. After the period it shows that each relation holds again. */
#include "checker/linear/induction.h"

#include "checker/linear/differences.h"

enum { CASE_CONFLICTS = 2000, MOST_FAILURES = 200, SOLVER_CALLS = 16 };
enum { FEWEST_CASES = 256, CASES_PER_HYPOTHESIS = 4, FEW_HYPOTHESES = 64 };
enum { SEEN_0 = 1, SEEN_1 = 2 };

typedef struct {
    induction base;
    pool *result_pool;
    problem *problem;
    linear_guess *guess;
    const u32_vec *hypotheses;
    parity_prover parities;
    guards *guards;
    size_t syndromes; /* that have been folded */
    hash_map zeros;   /* from a literal to the lemma that it is 0 */
    size_t failures, solver_failures;
    bool is_weaker;
} inductor;

static equality with_zero(literal x, lemma is_zero) { return (equality){x, LITERAL_0, is_zero, NO_LEMMA}; }

static parity_effort effort_with(const inductor *f, size_t solver_calls) {
    return (parity_effort){FEWEST_CASES + CASES_PER_HYPOTHESIS * f->hypotheses->count, solver_calls};
}

static proof_outcome prove_parity(inductor *f, literal x, size_t solver_calls, lemma *is_zero) {
    unroller_catch_up(&f->base.run);
    return parity_prove_zero(&f->parities, x, effort_with(f, solver_calls), is_zero);
}

static void assume_hypotheses(inductor *f) {
    unroller *r = &f->base.run;
    uint32_t number = 0;
    for (size_t i = 0; i < r->net->cells.count; i++) number += !leads_class(&f->base.result->classes, i);
    unroller_evaluate(r, netlist_size(r->net), NULL);
    vec_each (id, f->hypotheses) {
        unroller_log(r, "known", 1, (uint32_t[]){number++});
        lemma is_zero = prover_add_premise(r->prover, (literal[]){r->values[*id] ^ 1}, 1);
        prover_count_lemma(r->prover);
        map_at(&f->zeros, r->values[*id], is_zero);
        sums_learn_zero(f->parities.sums, r->values[*id], is_zero);
    }
    unroller_again(r);
}

/* Returns whether the node is merged with that constant. */
static bool fold_parity(inductor *f, node_id id, bool value) {
    unroller *r = &f->base.run;
    literal x = r->values[id] ^ value;
    if (is_constant(x)) return false;
    if (!map_find(&f->zeros, x)) {
        lemma is_zero;
        if (f->failures >= MOST_FAILURES ||
            sum_length(f->parities.sums, sum_of(f->parities.sums, x)) < SHORTEST_SYNDROME)
            return false;
        if (prove_parity(f, x, 0, &is_zero) != PROOF_FOUND) {
            f->failures++;
            return false;
        }
        map_at(&f->zeros, x, is_zero);
        prover_use_equality(r->prover, with_zero(x, is_zero), LITERAL_0);
        sums_learn_zero(f->parities.sums, x, is_zero);
        f->syndromes++;
    }
    unroller_merge(r, id, equality_negated(with_zero(x, *map_find(&f->zeros, x)), value));
    return true;
}

/* A constant that an offered invariant explains. */
static bool fold_by_solver(inductor *f, node_id id, bool value) {
    unroller *r = &f->base.run;
    if (!f->guess->offered.count || is_constant(r->values[id]) || f->solver_failures >= MOST_FAILURES) return false;
    proof_outcome outcome = unroller_prove(r, id, value ? LITERAL_1 : LITERAL_0, CASE_CONFLICTS);
    f->solver_failures += outcome == PROOF_UNKNOWN;
    return outcome == PROOF_FOUND;
}

static void follow_guards(inductor *f, node_id id) {
    unroller *r = &f->base.run;
    equality constant;
    unroller_evaluate(r, id + 1, NULL);
    unroller_catch_up(r);
    guards_visit(f->guards, r->values[id]);
    if (guards_prove_constant(f->guards, r->values[id], &constant)) unroller_merge(r, id, constant);
}

/* Struck runs learn of the probes. They need the relations themselves only where no decoder sums them up. */
static void evaluate_folding(inductor *f) {
    unroller *r = &f->base.run;
    node_id guessed = netlist_size(f->guess->problem->net);
    vec_each (input, &f->problem->guards) guards_declare(f->guards, r->values[*input]);
    for (node_id id = 0; id < guessed; id++) {
        if (f->problem->guards.count && is_binary(&r->net->nodes.at[id])) follow_guards(f, id);
        uint8_t seen = f->guess->seen[id];
        if (!is_binary(&r->net->nodes.at[id]) || (seen != SEEN_0 && seen != SEEN_1)) continue;
        unroller_evaluate(r, id + 1, NULL);
        if (fold_parity(f, id, seen == SEEN_1) || fold_by_solver(f, id, seen == SEEN_1))
            vec_push(f->result_pool, &f->problem->probes, id);
    }
    unroller_evaluate(r, netlist_size(r->net), NULL);
    if (f->syndromes && f->hypotheses->count > FEW_HYPOTHESES) return;
    vec_each (id, f->hypotheses)
        if (map_find(&f->zeros, r->values[*id]) && fold_parity(f, *id, false))
            vec_push(f->result_pool, &f->problem->probes, *id);
}

static bool prove_safe(inductor *f) {
    unroller *r = &f->base.run;
    node_id bad = f->problem->bad;
    if (guards_mixed(f->guards)->count && r->values[bad] != LITERAL_0) {
        unroller_catch_up(r);
        decoder_view view = differences_explain(f->base.pool, &f->parities, f->guards, effort_with(f, 0));
        vec_push(f->base.pool, &view.roots, r->values[bad]);
        prover_focus_above(r->prover, &view.roots, &view.cuts);
        unroller_prove(r, bad, LITERAL_0, f->base.options->conflicts);
        prover_forget(r->prover);
    }
    return unroller_prove(r, bad, LITERAL_0, f->base.options->conflicts) == PROOF_FOUND;
}

static void learn_counterexample(inductor *f, uint32_t cycles) {
    simulator *s = f->guess->simulator;
    const literal *driver = f->base.drivers.at;
    for (size_t i = 0; i < s->net->cells.count; i++)
        s->state[i] = lanes_all(prover_value(f->base.run.prover, *driver++));
    for (uint32_t t = 0; t < cycles; t++) {
        for (size_t i = 0; i < s->net->inputs.count; i++)
            s->inputs[i] = lanes_all(prover_value(f->base.run.prover, *driver++));
        simulator_evaluate(s, NULL, 0);
        simulator_latch(s, NULL);
    }
    linear_guess_weaken(f->guess);
    f->is_weaker = true;
}

static proof_outcome prove_hypothesis(inductor *f, node_id id) {
    unroller *r = &f->base.run;
    literal x = r->values[id];
    lemma is_zero;
    proof_outcome outcome = sum_length(f->parities.sums, sum_of(f->parities.sums, x)) < SHORTEST_SYNDROME
                                ? PROOF_UNKNOWN
                                : prove_parity(f, x, SOLVER_CALLS, &is_zero);
    if (outcome == PROOF_FOUND) unroller_merge(r, id, with_zero(x, is_zero));
    return outcome != PROOF_UNKNOWN ? outcome : unroller_prove(r, id, LITERAL_0, f->base.options->conflicts);
}

static proof_outcome prove_kept(inductor *f) {
    unroller *r = &f->base.run;
    const classes *c = &f->base.result->classes;
    proof_outcome outcome = PROOF_FOUND;
    for (size_t i = 0; i < r->net->cells.count && outcome == PROOF_FOUND; i++)
        outcome =
            unroller_prove(r, r->net->cells.at[i], value_of(r->values, c->leaders[i]), f->base.options->conflicts);
    unroller_evaluate(r, netlist_size(r->net), NULL);
    for (size_t i = 0; i < f->hypotheses->count && outcome == PROOF_FOUND; i++)
        outcome = prove_hypothesis(f, f->hypotheses->at[i]);
    unroller_catch_up(r);
    return outcome;
}

static bool prove_run(inductor *f, run_kind kind) {
    unroller *r = &f->base.run;
    uint32_t cycles = induction_begin(&f->base, kind, true);
    f->parities = parity_prover_new(f->base.pool, r->prover, CASE_CONFLICTS);
    f->guards = guards_new(f->base.pool, r->prover, f->parities.derivation);
    if (kind == STEP) assume_hypotheses(f);
    for (uint32_t t = 0; t < cycles; t++) {
        if (kind == STEP) evaluate_folding(f);
        unroller_evaluate(r, netlist_size(r->net), NULL);
        if (!prove_safe(f)) return false;
        induction_next(&f->base, kind, t);
    }
    proof_outcome outcome = prove_kept(f);
    if (outcome == PROOF_REFUTED) learn_counterexample(f, cycles);
    return outcome == PROOF_FOUND;
}

invariant *linear_prove(pool *p, problem *q, linear_guess *guess, const u32_vec *hypotheses,
                        const invariant_options *options, bool *is_weaker) {
    inductor f = {induction_new(p, q, and_forms_of(p, q->net), options), p, q, guess, .hypotheses = hypotheses};
    f.zeros.pool = f.base.pool;
    invariant *result = f.base.result;
    result->classes = guess->span.classes;
    result->classes.net = q->net;
    result->hypothesis_count = (uint32_t)hypotheses->count;
    vec_each (id, hypotheses) text_printf(&result->hypotheses, "hypothesis %u 0\n", *id);
    bool is_proved = prove_run(&f, BASE) && prove_run(&f, STEP);
    *is_weaker = f.is_weaker;
    pool_free(f.base.pool);
    return is_proved ? result : NULL;
}
