/* Monomials, lists of terms, and polynomials as hash tables of terms. */
#include "logic/algebra/polynomial.h"

#include <string.h>

monomial monomial_without(const monomial *m, uint32_t id) {
    monomial rest = {0};
    for (uint32_t i = 0; i < m->degree; i++)
        if (m->factors[i] != id) rest.factors[rest.degree++] = m->factors[i];
    return rest;
}

bool monomial_multiply(monomial *m, const monomial *by) {
    monomial product = {0};
    for (uint32_t i = 0, j = 0; i < m->degree || j < by->degree;) {
        if (product.degree == HIGHEST_DEGREE) return false;
        uint32_t x = i < m->degree ? m->factors[i] : UINT32_MAX, y = j < by->degree ? by->factors[j] : UINT32_MAX;
        product.factors[product.degree++] = x < y ? x : y;
        i += x <= y;
        j += y <= x;
    }
    *m = product;
    return true;
}

void terms_add_literal(pool *p, term_vec *terms, coefficient times, literal x) {
    if (x & 1) vec_push(p, terms, (term){.times = times});
    if (!is_constant(x)) vec_push(p, terms, (term){x & 1 ? coefficient_negated(times) : times, monomial_of(x / 2)});
}

void terms_write(text *out, const term_vec *terms) {
    vec_each (t, terms) {
        coefficient_write(out, t->times);
        for (uint32_t i = 0; i < t->of.degree; i++) text_next_number(out, 2 * t->of.factors[i]);
    }
    text_char(out, '\n');
}

polynomial polynomial_new(pool *p, unsigned width) { return (polynomial){p, width, .positions = {.pool = p}}; }

/* A monomial whose hash another has taken goes under the next free key. */
static const uint32_t *position_of(const polynomial *q, const monomial *m, uint64_t *key) {
    for (*key = hash_bytes(m, (1 + m->degree) * sizeof m->degree);; ++*key) {
        const uint32_t *position = map_find(&q->positions, *key);
        if (!position || memcmp(&q->terms.at[*position].of, m, sizeof *m) == 0) return position;
    }
}

const term *polynomial_find(const polynomial *q, const monomial *m) {
    uint64_t key;
    const uint32_t *position = position_of(q, m, &key);
    return position ? &q->terms.at[*position] : NULL;
}

uint32_t polynomial_add(polynomial *q, const term *t, int *change) {
    uint64_t key;
    const uint32_t *position = position_of(q, &t->of, &key);
    if (!position) {
        position = map_at(&q->positions, key, (uint32_t)q->terms.count);
        vec_push(q->pool, &q->terms, (term){.of = t->of});
    }
    coefficient *times = &q->terms.at[*position].times;
    *change = coefficient_is_zero(*times);
    *times = coefficient_reduced(coefficient_sum(*times, t->times), q->width);
    *change -= coefficient_is_zero(*times);
    q->size += (size_t)*change;
    return *position;
}

void polynomial_add_all(polynomial *q, const term_vec *terms) {
    int change;
    vec_each (t, terms) polynomial_add(q, t, &change);
}

term_vec polynomial_terms(pool *p, const polynomial *q) {
    term_vec terms = {0};
    vec_each (t, &q->terms)
        if (!coefficient_is_zero(t->times)) vec_push(p, &terms, *t);
    return terms;
}
