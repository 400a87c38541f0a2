#ifndef FTX_LOGIC_ALGEBRA_RULE_H
#define FTX_LOGIC_ALGEBRA_RULE_H
#include "logic/algebra/adders.h"
#include "logic/algebra/polynomial.h"

/* A vertex equals a small polynomial, as the verifier can see by trying all values of the leaves. */
enum { MOST_RULE_TERMS = 1 << CUT_LEAVES };
typedef struct {
    uint32_t vertex;
    uint32_t term_count, leaf_count, proof_count;
    term terms[MOST_RULE_TERMS];
    uint32_t leaves[CUT_LEAVES + 1];
    lemma proofs[MAJORITY_CLAUSES]; /* these rule out some of the values */
} rule;

rule rule_of_cut(uint32_t id, const cut *c);
/* The sum is the inputs less twice the carry. */
rule rule_of_adder(const adder *a);
rule rule_of_equality(equality e);

/* The lines of one `algebra` step. They wait here, since the SAT solver's lemmas go to the log meanwhile. */
typedef struct {
    text lines; /* with no pool if no evidence is wanted */
    uint32_t equations;
} calculation;

/* Each of these returns the number of its equation. Here that is the vertex less the rule's terms. */
uint32_t calculation_add_rule(calculation *c, const rule *r);
/* `multiples` has the lines of calculation_note_multiple. */
uint32_t calculation_add_sum(calculation *c, unsigned width, const term_vec *zero, const text *multiples);
void calculation_note_multiple(const calculation *c, text *multiples, uint32_t equation, const term_vec *times);

#endif
