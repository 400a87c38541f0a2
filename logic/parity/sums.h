#ifndef FTX_LOGIC_PARITY_SUMS_H
#define FTX_LOGIC_PARITY_SUMS_H
#include "logic/parity/derivation.h"

/* Sums over GF(2) of a graph's vertices. Equal sums have one number: twice that of their terms, plus 1 if the constant
 * 1 is among them. So 0 and 1 are the constants. Calculating is free; only proofs add vertices and lemmas. */
typedef uint32_t sum;
typedef struct sum_table sum_table;

sum_table *sums_new(pool *p, prover *pr, derivation *d);

/* The literal, multiplied out through all its XOR gates. */
sum sum_of(sum_table *t, literal x);
sum sum_add(sum_table *t, sum a, sum b);
uint32_t sum_length(const sum_table *t, sum s);
/* Of a sum that is not constant: its youngest term, and what is left without that. */
literal sum_last(const sum_table *t, sum s);
sum sum_rest(const sum_table *t, sum s);
/* From now on `changed`, which no sum has yet, counts as `original` plus one term for their difference. */
void sums_relate(sum_table *t, literal changed, literal original);

/* These begin derivations of their own, so they come before the caller's. */
literal sum_literal(sum_table *t, sum s);
/* x = sum_literal(sum_of(x)) */
equality sum_prove_of(sum_table *t, literal x);
void sum_prove_addition(sum_table *t, sum a, sum b);

/* These add reasons to the caller's derivation: the addition that has been proved; how the last term is added. */
void sum_use_addition(sum_table *t, sum a, sum b);
void sum_use_last(sum_table *t, sum s);

/* `is_zero` is the unit clause of the literal's negation. */
void sums_learn_zero(sum_table *t, literal x, lemma is_zero);
/* Whether the sum is one of those learnt, or a sum of them. */
bool sum_is_zero(sum_table *t, sum s);
short_clause sum_prove_zero(sum_table *t, sum s);

#endif
