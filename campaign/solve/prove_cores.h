#ifndef FTX_CAMPAIGN_SOLVE_PROVE_CORES_H
#define FTX_CAMPAIGN_SOLVE_PROVE_CORES_H
#include "campaign/solve/prove.h"

/* Tries to show that these faults are not dangerous, with one proof for those in a core whose outputs are compared, and
 * one for those in its checker. */
void prove_cores(proof_context *ex, const u32_vec *indices);

#endif
