/* Splits on the select lines that the terms of a sum share, until each term is a bit of one word, or of the data that
 * are being written. The sum is then 0 by Gaussian elimination. A memory takes a case for each word that is read, and
 * two or three for each word that is kept or written. */
#include "logic/parity/parity.h"

#include "base/hash.h"

enum { SELECT_DEPTH = 6, MOST_ROUNDS = 16 };

parity_prover parity_prover_new(pool *p, prover *pr, uint32_t conflicts) {
    derivation *d = derivation_new(p, pr);
    return (parity_prover){p, pr, d, sums_new(p, pr, d), cofactors_new(p, pr, d), .conflicts = conflicts};
}

static sum passed_term(parity_prover *pp, sum s) {
    return sum_of(pp->sums, cofactor_of(pp->cases, sum_last(pp->sums, s)));
}

/* The sum of what this case makes of each term. */
static sum passed_on(parity_prover *pp, sum s) {
    return s / 2 ? sum_add(pp->sums, passed_on(pp, sum_rest(pp->sums, s)), passed_term(pp, s)) : s;
}

static equality prove_passed_on(parity_prover *pp, sum s, sum *result) {
    sum_table *t = pp->sums;
    derivation *d = pp->derivation;
    *result = s;
    if (s / 2 == 0) return (equality){s, s, NO_LEMMA, NO_LEMMA};
    sum rest, term = passed_term(pp, s);
    equality before = prove_passed_on(pp, sum_rest(t, s), &rest), chosen = cofactor_prove(pp->cases, sum_last(t, s));
    equality expanded = sum_prove_of(t, chosen.to);
    sum_prove_addition(t, rest, term);
    *result = sum_add(t, rest, term);
    literal from = sum_literal(t, s), to = sum_literal(t, *result), unless = cofactors_otherwise(pp->cases);
    derivation_begin(d);
    derivation_use_equality(d, chosen, unless);
    derivation_use_equality(d, expanded, LITERAL_0);
    derivation_use_equality(d, before, unless);
    sum_use_last(t, s);
    sum_use_addition(t, rest, term);
    derivation_may_split(d, chosen.from);
    return derive_equality(d, from, to, unless);
}

static short_clause prove_by_elimination(parity_prover *pp, sum s, unsigned rounds) {
    if (!pp->prover->log) return (short_clause){.proof = NO_LEMMA};
    sum next = s;
    equality step = rounds ? prove_passed_on(pp, s, &next) : (equality){.forward = NO_LEMMA, .backward = NO_LEMMA};
    short_clause rest = rounds ? prove_by_elimination(pp, next, rounds - 1) : sum_prove_zero(pp->sums, s);
    literal value = sum_literal(pp->sums, s), unless = cofactors_otherwise(pp->cases);
    derivation_begin(pp->derivation);
    derivation_use_equality(pp->derivation, step, unless);
    derivation_use(pp->derivation, rest);
    return derive_clause(pp->derivation, value ^ 1, unless, LITERAL_0);
}

/* An open vertex near the terms. */
typedef struct {
    literal x, last_term;
    uint32_t terms, distances;
} candidate;

typedef struct {
    pool *pool;
    VEC(candidate) list;
    hash_map places;
    u32_vec queue; /* pairs of a literal and its distance */
} survey;

static void survey_term(parity_prover *pp, survey *s, literal term) {
    s->queue.count = 0;
    u32_append(s->pool, &s->queue, (uint32_t[]){term, 0}, 2);
    for (size_t i = 0; i < s->queue.count; i += 2) {
        literal x = cofactor_of(pp->cases, s->queue.at[i]) & ~1u;
        uint32_t distance = s->queue.at[i + 1];
        if (is_constant(x)) continue;
        uint32_t found = *map_at(&s->places, x, (uint32_t)s->list.count);
        if (found == s->list.count) vec_push(s->pool, &s->list, (candidate){.x = x});
        candidate *c = &s->list.at[found];
        if (c->last_term == term) continue;
        *c = (candidate){x, term, c->terms + 1, c->distances + distance};
        const vertex *v = aig_vertex(pp->prover->aig, x);
        if (is_and(v) && distance < SELECT_DEPTH)
            u32_append(s->pool, &s->queue, (uint32_t[]){v->left, distance + 1, v->right, distance + 1}, 4);
    }
}

/* The vertex that most terms have near them, and of those the nearest; NO_LITERAL if no two share any. */
static literal shared_select(parity_prover *pp, sum terms) {
    pool *scratch = pool_new(pp->pool);
    survey s = {scratch, .places = {.pool = scratch}};
    for (; terms / 2; terms = sum_rest(pp->sums, terms)) survey_term(pp, &s, sum_last(pp->sums, terms));
    candidate best = {NO_LITERAL, .terms = 1};
    vec_each (c, &s.list)
        if (c->terms > best.terms || (c->terms == best.terms && c->distances < best.distances)) best = *c;
    pool_free(scratch);
    return best.x;
}

static proof_outcome ask_solver(parity_prover *pp, sum s, short_clause *proved) {
    if (!pp->left.solver_calls) return PROOF_UNKNOWN;
    pp->left.solver_calls--;
    *proved = (short_clause){.at = {sum_literal(pp->sums, s) ^ 1, cofactors_otherwise(pp->cases)}};
    return prover_prove(pp->prover, proved->at, 2, pp->conflicts, &proved->proof);
}

/* Proves that the sum is 0 in the present case. */
static proof_outcome close_case(parity_prover *pp, sum s, short_clause *proved) {
    pool_poll(pp->pool);
    sum left = s;
    unsigned rounds = 0;
    for (sum next; rounds < MOST_ROUNDS && (next = passed_on(pp, left)) != left; rounds++) left = next;
    if (sum_is_zero(pp->sums, left)) {
        *proved = prove_by_elimination(pp, s, rounds);
        pp->left.solver_calls += left != 0;
        return PROOF_FOUND;
    }
    literal select = pp->left.cases ? shared_select(pp, left) : NO_LITERAL;
    if (select == NO_LITERAL) return ask_solver(pp, s, proved);
    pp->left.cases--;
    short_clause cases[2];
    for (literal value = 0; value < 2; value++) {
        cofactors_assume(pp->cases, select ^ value);
        proof_outcome outcome = close_case(pp, s, &cases[value]);
        cofactors_retract(pp->cases);
        if (outcome != PROOF_FOUND) return outcome;
    }
    derivation *d = pp->derivation;
    literal total = sum_literal(pp->sums, s), unless = cofactors_otherwise(pp->cases);
    derivation_begin(d);
    for (literal value = 0; value < 2; value++) {
        derivation_use(d, cases[value]);
        derivation_and(d, unless ^ 1, select ^ value);
    }
    derivation_may_split(d, select);
    *proved = derive_clause(d, total ^ 1, unless, LITERAL_0);
    return PROOF_FOUND;
}

proof_outcome parity_prove_sum(parity_prover *pp, sum s, parity_effort effort, short_clause *is_zero) {
    pp->left = effort;
    proof_outcome outcome = close_case(pp, s, is_zero);
    if (outcome == PROOF_FOUND) *is_zero = (short_clause){{sum_literal(pp->sums, s) ^ 1}, is_zero->proof};
    return outcome;
}

proof_outcome parity_prove_zero(parity_prover *pp, literal x, parity_effort effort, lemma *is_zero) {
    pp->left = effort;
    short_clause proved;
    proof_outcome outcome = close_case(pp, sum_of(pp->sums, x), &proved);
    if (outcome != PROOF_FOUND) return outcome;
    equality expanded = sum_prove_of(pp->sums, x);
    derivation_begin(pp->derivation);
    derivation_use_equality(pp->derivation, expanded, LITERAL_0);
    derivation_use(pp->derivation, proved);
    *is_zero = derive_clause(pp->derivation, x ^ 1, LITERAL_0, LITERAL_0).proof;
    return PROOF_FOUND;
}
