#ifndef FTX_CAMPAIGN_SOLVE_PROOF_H
#define FTX_CAMPAIGN_SOLVE_PROOF_H
#include "campaign/solve/prove.h"

/* Records what the engines find of these faults, and returns whether it is a proof. If not, `blamed`, unless NULL, gets
 * the sites that they hold responsible. */
bool try_proof(proof_context *ex, pool *p, const u32_vec *indices, const proof_plan *how, u32_vec *blamed);

/* The cycles that a scheme's usual repair takes after a fault, and the most that are worth unrolling. */
uint32_t calm_cycles(const testbench *s);
uint32_t longest_lookahead(const testbench *s);

#endif
