#ifndef FTX_CAMPAIGN_SOLVE_FAULT_FREE_H
#define FTX_CAMPAIGN_SOLVE_FAULT_FREE_H
#include "campaign/model/testbench.h"

/* Whether the source has many runs, of which the testbench must be told the one to compare with. */
bool fault_free_needs_witness(const testbench *s);

typedef struct {
    bool proved; /* no safety output is lost without a fault, in this run of the source */
    source_run witness;
} fault_free_verdict;

/* Fails if a safety output is lost without any fault. */
fault_free_verdict fault_free_decide(pool *p, const testbench *s);

#endif
