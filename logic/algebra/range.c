/* From a congruence to an equation: a product that is cut to the bits it needs, and then extended, loses nothing. */
#include "logic/algebra/range.h"

term_vec terms_of_word(pool *p, const u32_vec *bits, bool is_signed) {
    term_vec terms = {0};
    for (size_t i = 0; i < bits->count; i++) {
        coefficient weight = coefficient_power((unsigned)(bits->count - 1 - i));
        terms_add_literal(p, &terms, is_signed && !i ? coefficient_negated(weight) : weight, bits->at[i]);
    }
    return terms;
}

/* Moves it by a multiple of 2^width to lie just above -2^width. Returns whether it then stays below 2^width. */
static bool fit_between(polynomial *q, unsigned width) {
    coefficient least = {{0}}, span = {{0}}, modulus = coefficient_power(width);
    vec_each (t, &q->terms) {
        bool is_negative = coefficient_is_negative(t->times);
        if (is_negative || !t->of.degree) least = coefficient_sum(least, t->times);
        if (t->of.degree) span = coefficient_sum(span, is_negative ? coefficient_negated(t->times) : t->times);
    }
    coefficient moduli = coefficient_shifted(coefficient_negated(least), width);
    term shift = {.times = coefficient_product(moduli, modulus)};
    polynomial_add_all(q, &(term_vec){&shift, 1, 1});
    coefficient most = coefficient_sum(coefficient_sum(least, shift.times), span);
    return coefficient_is_negative(coefficient_sum(most, coefficient_negated(modulus)));
}

term_vec range_equation(pool *p, const term_vec *word, const polynomial *value) {
    pool *scratch = pool_new(p);
    term_vec negated = polynomial_terms(scratch, value), zero = {0};
    vec_each (t, &negated) t->times = coefficient_negated(t->times);
    polynomial difference = polynomial_new(scratch, COEFFICIENT_BITS);
    polynomial_add_all(&difference, word);
    polynomial_add_all(&difference, &negated);
    if (fit_between(&difference, value->width)) zero = polynomial_terms(p, &difference);
    pool_free(scratch);
    return zero;
}
