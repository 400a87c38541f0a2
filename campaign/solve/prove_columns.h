#ifndef FTX_CAMPAIGN_SOLVE_PROVE_COLUMNS_H
#define FTX_CAMPAIGN_SOLVE_PROVE_COLUMNS_H
#include "campaign/solve/prove.h"

/* Proves what it can of those faults that lie in the columns of a parity or an error-correcting code. */
void prove_columns(proof_context *ex, const u32_vec *indices);

#endif
