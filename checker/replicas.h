#ifndef FTX_CHECKER_REPLICAS_H
#define FTX_CHECKER_REPLICAS_H
#include "faultsem/contract.h"

/* For a circuit that is its own source: fails with FTX_BAD_INPUT if a triple of outputs is found to disagree without
 * any fault, since then they are no replicas. */
void replicas_must_agree(pool *p, const contract *c);

#endif
