#ifndef FTX_CAMPAIGN_SOLVE_PROVE_COPIES_H
#define FTX_CAMPAIGN_SOLVE_PROVE_COPIES_H
#include "campaign/model/classification.h"

/* Tries to settle all these faults, which lie in one redundant copy, with one proof for each question. */
void prove_copy(pool *p, classification *st, const u32_vec *indices);

#endif
