#ifndef FTX_CHECKER_LINEAR_GUESS_H
#define FTX_CHECKER_LINEAR_GUESS_H
#include "checker/linear/span.h"

/* What simulation without faults suggests of the cycles warmup + i * period. */
typedef struct {
    pool *pool;
    const problem *problem;
    uint32_t period;
    simulator *simulator;
    rng random;
    span span;
    u32_vec offered;     /* the nodes that are offered as 1, less those that were seen at 0 */
    uint8_t *seen;       /* by node: bit v is set if it has had the value v */
    bool has_failed_run; /* `bad` was 1, in a state that any inductive part of the guess has too */
} linear_guess;

linear_guess linear_guess_new(pool *p, const problem *q, uint32_t warmup, const u32_vec *offered);
/* Takes in the simulator's state, and what follows from it. */
void linear_guess_weaken(linear_guess *g);

#endif
