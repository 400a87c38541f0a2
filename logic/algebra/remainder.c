/* Turns a failed rewriting into a counterexample. What was right in the multiplier has cancelled, so the SAT solver
 * easily makes the remainder nonzero, however seldom chance would. */
#include "logic/algebra/remainder.h"

#include "base/random.h"
#include "logic/aig/words.h"

enum { MOST_CONFLICTS = 2000, COMPLETIONS = 32 };

typedef struct {
    prover *prover; /* on a copy of the graph */
    const word_pair *words;
    cone cone; /* of the words */
    bool *values;
    rng random;
} refuter;

static literal is_not_zero(pool *p, aig *g, const term_vec *terms, size_t width) {
    literal *sum = NEW_ARRAY(p, literal, width), *addend = NEW_ARRAY(p, literal, width), any = LITERAL_0;
    vec_each (t, terms) {
        literal product = LITERAL_1;
        for (uint32_t i = 0; i < t->of.degree; i++) product = aig_and(g, product, 2 * t->of.factors[i]);
        for (unsigned i = 0; i < width; i++) addend[i] = coefficient_bit(t->times, i) ? product : LITERAL_0;
        word_add(g, sum, sum, addend, width, false);
    }
    for (size_t i = 0; i < width; i++) any = aig_or(g, any, sum[i]);
    return any;
}

static bool words_differ(const refuter *r) {
    for (size_t i = 0; i < r->words->bits.count; i++)
        if (literal_value(r->values, r->words->bits.at[i]) != literal_value(r->values, r->words->partners.at[i]))
            return true;
    return false;
}

/* The variables that the condition leaves open are drawn at random. */
static bool differ_where(refuter *r, literal condition) {
    lemma unused;
    prover_forget(r->prover);
    if (prover_prove(r->prover, &(literal){condition ^ 1}, 1, MOST_CONFLICTS, &unused) != PROOF_REFUTED) return false;
    for (unsigned tries = 0; tries < COMPLETIONS; tries++) {
        vec_each (id, &r->cone.variables)
            r->values[*id] =
                prover_knows(r->prover, 2 * *id) ? prover_value(r->prover, 2 * *id) : random_word(&r->random) & 1;
        aig_evaluate(r->prover->aig, r->values);
        if (words_differ(r)) return true;
    }
    return false;
}

u32_vec remainder_refute(pool *p, const aig *g, const word_pair *words, const clues *left) {
    pool *scratch = pool_new(p);
    aig *copy = aig_copy(scratch, g);
    u32_vec roots = {0}, assignment = {0};
    u32_append(scratch, &roots, words->bits.at, words->bits.count);
    u32_append(scratch, &roots, words->partners.at, words->partners.count);
    literal remains = is_not_zero(scratch, copy, &left->remainder, words->bits.count);
    refuter r = {prover_new(scratch, copy, NULL), words, cone_of(scratch, g, roots.at, roots.count),
                 .values = NEW_ARRAY(scratch, bool, aig_size(copy))};
    bool found = differ_where(&r, remains);
    vec_each (rare, &left->rare) found = found || differ_where(&r, *rare);
    vec_each (id, &r.cone.variables)
        if (found) vec_push(p, &assignment, 2 * *id + !r.values[*id]);
    pool_free(scratch);
    return assignment;
}
