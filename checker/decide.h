#ifndef FTX_CHECKER_DECIDE_H
#define FTX_CHECKER_DECIDE_H
#include "checker/least_k.h"
#include "faultsem/monitor.h"

/* One claim, decided. */
typedef struct {
    contract contract; /* with the witness that was tried last, and at the k that `found` is about */
    monitored monitor;
    least_k found;
    size_t lost_output; /* if it is not masked: of the source, in the last cycle of the run */
} decision;

/* Finds a run of the source that is delivered, or a failing run that no choice of the source's explains. If `most_k` is
 * not 0, the least k is sought up to that one. */
decision contract_decide(pool *p, const contract *c, const check_options *options, uint32_t most_k);

/* For those who build their own problem from the contract: gives it the witness that a short proof shows right without
 * faults, or else the cheap guess. */
void contract_choose_witness(pool *p, contract *c);

#endif
