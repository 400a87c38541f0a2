#ifndef FTX_CHECKER_SEARCH_INDUCTION_PROOF_H
#define FTX_CHECKER_SEARCH_INDUCTION_PROOF_H
#include "base/text.h"
#include "faultsem/transition.h"

/* Rising literals of state variables; state bit i is vertex i + 1. */
typedef u32_vec cube;
typedef VEC(cube) cube_vec;
static inline literal state_bit(size_t position, bool value) { return 2 * ((literal)position + 1) + !value; }

/* A clause of the step's graph, which is to be proved. */
typedef struct {
    u32_vec clause;
    lemma proof;
} obligation;
/* The first is that `bad` is 0, and then for each cube, that the next state is outside it. */
typedef VEC(obligation) obligation_vec;

/* Has the system's prover assume that the state is outside the cubes. The step is the only one on its graph. `out`,
 * unless NULL, gets the evidence that follows the `dead` line. */
obligation_vec induction_proof_begin(pool *p, const transition_system *s, const step *any, const cube_vec *cubes,
                                     text *out);
/* Once each has its proof. */
void induction_proof_end(const obligation_vec *obligations, text *out);

#endif
