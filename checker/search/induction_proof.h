#ifndef FTX_CHECKER_SEARCH_INDUCTION_PROOF_H
#define FTX_CHECKER_SEARCH_INDUCTION_PROOF_H
#include "base/text.h"
#include "faultsem/transition.h"

/* Rising literals of state variables; state bit i is vertex i + 1. */
typedef u32_vec cube;
typedef VEC(cube) cube_vec;

/* A proof that from a state outside some cubes `bad` is 0, and the next state is outside them too. */
typedef struct {
    prover *prover;
    const step *step;
    text conclusions;
} induction_proof;

/* The step is the only one on the system's graph. `out`, unless NULL, gets the evidence that follows the `dead` line;
 * it is whole once prove_safe and then prove_kept for each cube in turn have succeeded. */
induction_proof induction_proof_begin(const transition_system *s, const step *any, const cube_vec *cubes, text *out);
proof_outcome prove_safe(induction_proof *proof, uint32_t conflicts);
proof_outcome prove_kept(induction_proof *proof, const cube *blocked, uint32_t conflicts);
void induction_proof_end(induction_proof *proof);

#endif
