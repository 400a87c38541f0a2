#ifndef FTX_LOGIC_ALGEBRA_POLYNOMIAL_H
#define FTX_LOGIC_ALGEBRA_POLYNOMIAL_H
#include "base/hash.h"
#include "logic/aig/aig.h"
#include "logic/algebra/coefficient.h"

/* Polynomials whose variables are vertices of a graph. These are 0 or 1, so none has an exponent. */
enum { HIGHEST_DEGREE = 11 };
typedef struct {
    uint32_t degree;
    uint32_t factors[HIGHEST_DEGREE]; /* rising, and then 0 */
} monomial;

typedef struct {
    coefficient times;
    monomial of;
} term;
typedef VEC(term) term_vec;

static inline monomial monomial_of(uint32_t id) { return (monomial){id != 0, {id}}; }
monomial monomial_without(const monomial *m, uint32_t id);
/* False if the degree would be too high. */
bool monomial_multiply(monomial *m, const monomial *by);

/* Appends the terms of `times` times the literal. */
void terms_add_literal(pool *p, term_vec *terms, coefficient times, literal x);
void terms_write(text *out, const term_vec *terms);

/* A polynomial modulo 2^width, in which like terms meet. */
typedef struct {
    pool *pool;
    unsigned width;
    term_vec terms; /* one that has cancelled stays, with 0 */
    size_t size;    /* the others */
    hash_map positions;
} polynomial;

polynomial polynomial_new(pool *p, unsigned width);
/* NULL if it never had such a term. */
const term *polynomial_find(const polynomial *q, const monomial *m);
/* Returns the term's position, and in *change whether it has come (1), gone (-1) or neither. */
uint32_t polynomial_add(polynomial *q, const term *t, int *change);
void polynomial_add_all(polynomial *q, const term_vec *terms);
/* Those that have not cancelled. */
term_vec polynomial_terms(pool *p, const polynomial *q);

#endif
