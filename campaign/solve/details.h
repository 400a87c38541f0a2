#ifndef FTX_CAMPAIGN_SOLVE_DETAILS_H
#define FTX_CAMPAIGN_SOLVE_DETAILS_H
#include "campaign/solve/prove.h"

/* Proofs for the open questions among ASK_DETAILS. The first tries inductions, on whole copies only unless it persists.
 * The second gives each fault's exact problems to the engines. */
void prove_details_by_induction(proof_context *ex, const u32_vec *indices, bool persist);
void prove_details_exactly(proof_context *ex, const u32_vec *indices, check_options engines);

#endif
