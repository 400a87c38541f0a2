/* Proves two words equal by algebra. The sum of 2^i (x_i - y_i) is rewritten to 0 modulo 2^width. It is less than that
 * in size, so it is 0, and then so is each x_i - y_i, from the lowest up. */
#include "logic/algebra/algebra.h"

#include "logic/algebra/range.h"
#include "logic/algebra/remainder.h"

typedef struct {
    pool *pool;
    word_proofs *proofs;
    prover *prover;
    const adders *adders;
    /* By vertex: a bit of a proved word is made from it; it is made from a bit that is replaced. */
    bool *is_inside, *is_above;
    algebra_outcome outcome;
} word_prover;

static void add_difference(pool *p, term_vec *terms, const word_pair *words, unsigned position) {
    size_t i = words->bits.count - 1 - position;
    if (words->bits.at[i] == words->partners.at[i]) return;
    terms_add_literal(p, terms, coefficient_power(position), words->bits.at[i]);
    terms_add_literal(p, terms, coefficient_negated(coefficient_power(position)), words->partners.at[i]);
}

static void note_constant_multiple(const calculation *c, text *multiples, uint32_t equation, int times) {
    calculation_note_multiple(c, multiples, equation, &(term_vec){&(term){.times = coefficient_of(times)}, 1, 1});
}

static lemma conclude(prover *pr, calculation *c, uint32_t equation, literal from, literal to) {
    if (c->lines.pool) text_printf(&c->lines, "hence %u %u %u\n", equation, from ^ 1, to);
    return prover_count_lemma(pr);
}

bool word_proofs_replace(const word_proofs *proofs, literal x, equality *e) {
    const uint32_t *position = map_find(&proofs->bit_of, x / 2);
    if (position) *e = equality_negated(proofs->bits.at[*position], proofs->bits.at[*position].from != x);
    return position;
}

static bool can_go(const word_prover *w, literal x) {
    return !w->is_inside[x / 2] && !map_find(&w->proofs->bit_of, x / 2);
}

static void keep_equality(word_prover *w, equality e) {
    if (e.from < e.to) e = equality_reversed(e);
    if (!can_go(w, e.from)) e = equality_reversed(e);
    if (!can_go(w, e.from)) return;
    map_at(&w->proofs->bit_of, e.from / 2, (uint32_t)w->proofs->bits.count);
    vec_push(w->proofs->pool, &w->proofs->bits, e);
}

static void conclude_bits(word_prover *w, pool *p, calculation *c, const word_pair *words, uint32_t word_equation) {
    text multiples = {.pool = p};
    note_constant_multiple(c, &multiples, word_equation, 1);
    for (unsigned position = 0; position < words->bits.count; position++) {
        term_vec zero = {0};
        add_difference(p, &zero, words, position);
        if (!zero.count) continue;
        uint32_t equation = calculation_add_sum(c, position + 1, &zero, &multiples);
        note_constant_multiple(c, &multiples, equation, -1);
        size_t i = words->bits.count - 1 - position;
        equality e = {.from = words->bits.at[i], .to = words->partners.at[i]};
        e.forward = conclude(w->prover, c, equation, e.from, e.to);
        e.backward = conclude(w->prover, c, equation, e.to, e.from);
        keep_equality(w, e);
    }
}

static void mark_below(word_prover *w, const word_pair *words) {
    const aig *g = w->prover->aig;
    word_proofs *proofs = w->proofs;
    while (proofs->is_below.count < aig_size(g)) vec_push(proofs->pool, &proofs->is_below, false);
    u32_vec operands = {0}, variables = {0};
    for (size_t i = 0; i < 2 * words->bits.count; i++) {
        literal bit = (i & 1 ? words->bits : words->partners).at[i / 2];
        proofs->is_below.at[bit / 2] = true;
        u32_append(w->pool, &operands, (literal[]){aig_vertex(g, bit)->left, aig_vertex(g, bit)->right}, 2);
    }
    cone_walk(w->pool, g, &operands, w->is_inside, &variables);
    vec_each (id, &w->adders->survey->cone.gates) proofs->is_below.at[*id] |= w->is_inside[*id];
}

static bool will_change(const word_prover *w, literal x) {
    return w->is_above[x / 2] || map_find(&w->proofs->bit_of, x / 2);
}

static void mark_above(word_prover *w) {
    vec_each (id, &w->adders->survey->cone.gates) {
        const vertex *v = &w->prover->aig->vertices.at[*id];
        w->is_above[*id] = will_change(w, v->left) || will_change(w, v->right);
    }
}

static bool prove_pair(word_prover *w, const word_pair *words) {
    pool *p = pool_new(w->pool);
    text *log = w->prover->log;
    calculation c = {.lines = {.pool = log ? p : NULL}};
    term_vec zero = {0};
    for (unsigned position = 0; position < words->bits.count; position++) add_difference(p, &zero, words, position);
    clues left = {0};
    uint32_t equation = rewrite_to_zero(p, w->adders, &c, (unsigned)words->bits.count, &zero, &left);
    if (equation != NO_EQUATION) {
        mark_below(w, words);
        conclude_bits(w, p, &c, words, equation);
        mark_above(w);
        if (log) text_printf(log, "algebra\n%sdone\n", c.lines.at);
    } else if (!w->proofs->difference.count) {
        w->proofs->difference = remainder_refute(w->proofs->pool, w->prover->aig, words, &left);
    }
    pool_free(p);
    return equation != NO_EQUATION;
}

static bool must_wait(const word_prover *w, const word_pair *words) {
    bool waits = false;
    for (size_t i = 0; i < words->bits.count; i++)
        waits |= w->is_above[words->bits.at[i] / 2] || w->is_above[words->partners.at[i] / 2];
    return waits;
}

static void try_pair(word_prover *w, const word_pair *words) {
    uint64_t key = (uint64_t)words->bits.at[0] << 32 | words->partners.at[0];
    if (map_find(&w->proofs->failures, key)) return;
    if (must_wait(w, words))
        w->outcome = ALGEBRA_HAS_MORE;
    else if (!prove_pair(w, words))
        map_at(&w->proofs->failures, key, 0);
    else if (w->outcome == ALGEBRA_NOTHING)
        w->outcome = ALGEBRA_PROVED;
}

static void prove_in_cone(word_prover *w, cone c, bool **is_operand) {
    uint32_t size = aig_size(w->prover->aig);
    w->adders = adders_find(survey_new(w->pool, w->prover, c));
    word_pair_vec pairs = word_pairs_find(w->pool, w->adders);
    if (is_operand && (*is_operand = operands_made_twice(w->proofs->pool, w->adders, &pairs))) {
        w->outcome = ALGEBRA_NEEDS_OPERANDS;
        return;
    }
    w->is_inside = NEW_ARRAY(w->pool, bool, size);
    w->is_above = NEW_ARRAY(w->pool, bool, size);
    vec_each (words, &pairs) try_pair(w, words);
}

algebra_outcome algebra_prove_words(word_proofs *proofs, prover *pr, const u32_vec *roots, uint32_t first_new,
                                    bool **is_operand) {
    word_prover w = {pool_new(proofs->pool), proofs, .prover = pr};
    if (may_multiply(w.pool, pr->aig, first_new))
        prove_in_cone(&w, cone_of(w.pool, pr->aig, roots->at, roots->count), is_operand);
    pool_free(w.pool);
    return w.outcome;
}
