#ifndef FTX_LOGIC_PARITY_PARITY_H
#define FTX_LOGIC_PARITY_PARITY_H
#include "logic/parity/cofactors.h"
#include "logic/parity/sums.h"

enum { SHORTEST_SYNDROME = 3 }; /* in terms; what is shorter, any solver can see */

/* Each case that elimination closes earns one more call of the SAT solver. */
typedef struct {
    size_t cases, solver_calls;
} parity_effort;

/* Proves that a parity is 0, where its terms come through multiplexers from words whose parities are known. It lasts
 * for as long as the prover's graph and lemmas only grow. */
typedef struct {
    pool *pool;
    prover *prover;
    derivation *derivation;
    sum_table *sums;
    cofactors *cases;
    uint32_t conflicts; /* for a case that only the SAT solver can close */
    parity_effort left;
} parity_prover;

parity_prover parity_prover_new(pool *p, prover *pr, uint32_t conflicts);
proof_outcome parity_prove_sum(parity_prover *pp, sum s, parity_effort effort, short_clause *is_zero);
/* *is_zero is the unit clause of the literal's negation. */
proof_outcome parity_prove_zero(parity_prover *pp, literal x, parity_effort effort, lemma *is_zero);

#endif
