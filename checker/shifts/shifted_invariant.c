/* Proves by induction that a core is its shadow, some cycles on. The step puts the foreseen shadow in the place of the
 * core. One cycle later the core and the foreseen shadow are then the same logic on the same values. Whatever the base
 * or the step cannot prove is dropped, and they are tried again. */
#include "checker/shifts/shifted_invariant.h"

#include "checker/core/auxiliary.h"
#include "checker/shifts/foresight.h"

enum { MOST_RUNS = 12, GOAL_CONFLICTS = 100000 };

typedef enum { HOLDS, WEAKENED, UNSAFE } finding;

void shifted_invariant_assume(const shifted_invariant *s, case_prover *c) {
    unroller *r = c->run;
    const classes *cells = &s->invariant->classes;
    uint32_t first = 0;
    for (size_t i = 0; i < r->net->cells.count; i++) first += !leads_class(cells, i);
    unroller_evaluate(r, netlist_size(r->net), NULL);
    c->settled = aig_size(r->prover->aig);
    pool *scratch = pool_new(r->prover->pool);
    equality *merges = NEW_ARRAY(scratch, equality, r->net->cells.count);
    vec_each (h, &s->hypotheses) {
        if (!h->is_pair) continue;
        unroller_log(r, "known", 1, (uint32_t[]){first + (uint32_t)(h - s->hypotheses.at)});
        equality *e = &merges[cells->position[h->node]];
        *e = (equality){.from = r->values[h->node], .to = value_of(r->values, h->equals)};
        e->forward = prover_count_lemma(r->prover);
        e->backward = prover_count_lemma(r->prover);
    }
    for (size_t i = 0; i < r->net->cells.count; i++) {
        uint32_t leader = cells->leaders[i];
        equality e = merges[cells->position[leader / 2]];
        if (leader / 2 && e.from) unroller_merge(r, r->net->cells.at[i], equality_negated(e, leader & 1));
    }
    pool_free(scratch);
    unroller_again(r);
    unroller_evaluate(r, netlist_size(r->net), NULL);
    vec_each (h, &s->hypotheses) {
        if (h->is_pair) continue;
        unroller_log(r, "known", 1, (uint32_t[]){first + (uint32_t)(h - s->hypotheses.at)});
        literal own = r->values[h->node], other = value_of(r->values, h->equals);
        prover_add_premise(r->prover, (literal[]){own ^ 1, other}, 2);
        prover_add_premise(r->prover, (literal[]){own, other ^ 1}, 2);
    }
}

static bool prove_safe(induction *f, const case_prover *c) {
    unroller *r = &f->run;
    unroller_evaluate(r, netlist_size(r->net), NULL);
    equality e = {r->values[f->problem->bad], LITERAL_0, NO_LEMMA, NO_LEMMA};
    if (!cases_prove_false(f->pool, c, e.from, &e.forward)) return false;
    if (e.from != e.to) unroller_merge(r, f->problem->bad, e);
    return true;
}

static void drop_unproved(pool *p, shifted_invariant *s, const unroller *r, const goal_vec *goals) {
    size_t kept = 0, count = s->hypotheses.count;
    for (size_t i = 0; i < count; i++)
        if (goals->at[i].is_proved) s->hypotheses.at[kept++] = s->hypotheses.at[i];
    s->hypotheses.count = kept;
    bool *unproved = NEW_ARRAY(p, bool, r->net->cells.count);
    for (size_t i = 0; i < r->net->cells.count; i++) unproved[i] = !goals->at[count + i].is_proved;
    classes_refine_by_literals(&s->invariant->classes, r->values, unproved);
}

/* The hypotheses come first, so that a class's other cells are compared with what its leader becomes. */
static finding prove_relations(pool *p, shifted_invariant *s, const case_prover *c) {
    unroller *r = c->run;
    const classes *cells = &s->invariant->classes;
    unroller_evaluate(r, netlist_size(r->net), NULL);
    literal *wanted = pool_copy(p, r->values, r->net->nodes.count, sizeof *wanted);
    u32_vec nodes = {0};
    vec_each (h, &s->hypotheses) {
        wanted[h->node] = value_of(r->values, h->equals);
        vec_push(p, &nodes, h->node);
    }
    goal_vec goals = {0};
    vec_each (id, &nodes) vec_push(p, &goals, (goal){.claim = {.from = r->values[*id], .to = wanted[*id]}});
    for (size_t i = 0; i < r->net->cells.count; i++) {
        node_id cell = r->net->cells.at[i];
        literal leader = value_of(wanted, cells->leaders[i]);
        vec_push(p, &goals, (goal){.claim = {.from = leads_class(cells, i) ? leader : r->values[cell], .to = leader}});
        vec_push(p, &nodes, cell);
    }
    if (!cases_prove(p, c, &goals)) {
        drop_unproved(p, s, r, &goals);
        return WEAKENED;
    }
    vec_each (id, &nodes) {
        equality e = goals.at[id - nodes.at].claim;
        if (e.from != e.to) unroller_merge(r, *id, e);
    }
    unroller_catch_up(r);
    return HOLDS;
}

static finding try_run(induction *f, shifted_invariant *s, run_kind kind) {
    pool *scratch = pool_new(f->pool);
    case_prover c = {.run = &f->run, .conflicts = s->conflicts};
    uint32_t cycles = induction_begin(f, kind, true), t = 0;
    if (kind == STEP) shifted_invariant_assume(s, &c);
    for (; t < cycles; t++) {
        cases_note_resets(scratch, &c, f->problem);
        if (!prove_safe(f, &c)) break;
        unroller_next(&f->run, NULL);
    }
    finding found = t < cycles ? UNSAFE : prove_relations(scratch, s, &c);
    pool_free(scratch);
    return found;
}

static shifted_vec equalities_of(pool *p, const problem *q, const pairing *guess, bool foresees_alarms) {
    shifted_vec all = {0};
    vec_each (pair, &guess->pairs) vec_push(p, &all, *pair);
    for (uint32_t t = 0; foresees_alarms && t <= guess->delay; t++) {
        if (t < guess->delay) vec_push(p, &all, (shifted_equality){2 * CONSTANT_0, 2 * q->bad, t});
        vec_each (cell, &guess->silent) vec_push(p, &all, (shifted_equality){2 * CONSTANT_0, *cell, t});
    }
    return all;
}

static shifted_invariant *state_guess(pool *p, const job *j, const pairing *guess, bool foresees_alarms) {
    shifted_vec equalities = equalities_of(p, &j->problem, guess, foresees_alarms);
    u32_vec foreseen = {0};
    const netlist *extended = foresight_add(p, j->problem.net, &equalities, &foreseen);
    shifted_invariant *s = NEW(p, shifted_invariant);
    *s = (shifted_invariant){job_extended(p, j, extended), and_forms_of(p, extended),
                             .conflicts = (uint32_t)budget_buys(j->budget, CONFLICTS_PER_UNIT, GOAL_CONFLICTS)};
    for (size_t i = 0; i < equalities.count; i++) {
        node_id later = foreseen.at[i];
        vec_push(p, &s->hypotheses,
                 i < guess->pairs.count ? (hypothesis){equalities.at[i].now / 2, 2 * later, true}
                                        : (hypothesis){later, 2 * CONSTANT_0, false});
    }
    return s;
}

shifted_invariant *shifted_invariant_prove(pool *p, const job *j, const pairing *guess, bool foresees_alarms) {
    shifted_invariant *s = state_guess(p, j, guess, foresees_alarms);
    const problem *q = &s->job->problem;
    invariant_options options = {.period = 1, .warmup = guess->warmup, .certify = j->certify};
    induction f = induction_new(p, q, s->forms, &options);
    invariant *inv = s->invariant = f.result;
    inv->classes = classes_new(p, q->net, &q->net->cells, NULL);
    for (size_t i = 0; i < guess->leaders.count; i++) inv->classes.leaders[i] = guess->leaders.at[i];
    finding found = WEAKENED;
    for (unsigned runs = 0; runs < MOST_RUNS && found == WEAKENED; runs++) {
        found = try_run(&f, s, STEP);
        if (found == HOLDS) found = try_run(&f, s, BASE);
    }
    pool_free(f.pool);
    vec_each (h, &s->hypotheses) text_printf(&inv->hypotheses, "hypothesis %u %u\n", h->node, h->equals);
    inv->hypothesis_count = (uint32_t)s->hypotheses.count;
    return found == HOLDS ? s : NULL;
}
