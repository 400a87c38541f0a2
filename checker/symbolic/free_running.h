#ifndef FTX_CHECKER_SYMBOLIC_FREE_RUNNING_H
#define FTX_CHECKER_SYMBOLIC_FREE_RUNNING_H
#include "faultsem/problem.h"

/* From `warmup` on, the cells that no input reaches repeat their values with this period. */
typedef struct {
    uint32_t warmup, period;
} free_running;

/* The period is 0 if there is no short one, or no such cell. */
free_running free_running_of(pool *p, const problem *q);

#endif
