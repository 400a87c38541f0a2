#ifndef FTX_FAULTSEM_PACE_H
#define FTX_FAULTSEM_PACE_H
#include "faultsem/problem.h"

/* What the faults of a run so far mean for the next one. */
typedef struct {
    uint32_t wait;       /* the cycles before it may come */
    uint32_t faults;     /* so far; counted only if the problem limits them */
    uint32_t *ticks_due; /* for each clock, the ticks before it may come */
} fault_pace;

fault_pace pace_start(pool *p, const problem *q);
bool pace_allows_fault(const problem *q, const fault_pace *pace);
/* How many sites this cycle may strike. */
uint32_t pace_faults_allowed(const problem *q, const fault_pace *pace);
/* Ends a cycle that has struck so many. Of its `inputs`, only the ticks are read. */
void pace_advance(const problem *q, fault_pace *pace, uint32_t struck, const bool *inputs);

#endif
