#ifndef FTX_CHECKER_SHIFTS_DELAY_H
#define FTX_CHECKER_SHIFTS_DELAY_H
#include "faultsem/simulator.h"

enum { LONGEST_DELAY = 8 };

/* By how many cycles some cells seem to lag behind others from the cycle `warmup` on, if not by merely copying them.
 * 0 if none do, or if a random run makes `bad` true. */
uint32_t delay_guess(pool *p, const problem *q, uint32_t warmup);

/* Random inputs that assert no reset. */
void draw_without_resets(simulator *s, const problem *q, rng *random);
/* Evaluates a cycle without faults and latches. Returns whether `bad` was 0. */
bool simulate_cycle(simulator *s, const problem *q);

#endif
