#ifndef FTX_CHECKER_SEARCH_LOCAL_PROOF_H
#define FTX_CHECKER_SEARCH_LOCAL_PROOF_H
#include "checker/search/induction_proof.h"
#include "checker/search/step_map.h"

/* Proves clauses about one step of a system, and shows the solver only the part of the graph that each needs. */
typedef struct local_prover local_prover;

/* It takes over the system's prover, with the premises that this has now. */
local_prover *local_prover_new(pool *p, const step_map *map);
/* Starts again from nothing, if the solver has got so many vertices since its first proof, or more. */
void local_prover_trim(local_prover *l, size_t most_vertices);
bool local_prover_sees(const local_prover *l, literal x);

proof_outcome local_prove(local_prover *l, obligation *o, uint32_t conflicts);
/* The same, but quicker for a clause that needs all the gates of its literals, and no count of the faults. */
proof_outcome local_prove_by_cones(local_prover *l, obligation *o, uint32_t conflicts);
/* A proved clause may stand for gates in later proofs. */
void local_prover_learn(local_prover *l, const obligation *fact);
/* After PROOF_REFUTED: the value of a literal. */
bool local_counterexample(const local_prover *l, literal x);

#endif
