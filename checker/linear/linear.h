#ifndef FTX_CHECKER_LINEAR_LINEAR_H
#define FTX_CHECKER_LINEAR_LINEAR_H
#include "checker/symbolic/symbolic.h"

/* Whether linear_check is the likeliest way to a proof, and so should come first. */
bool linear_is_promising(const problem *q);
/* Twin runs on an invariant with linear relations and with what the problem offers. It proves the job, or leaves it
 * undecided: at once, if simulation suggests no such invariant. */
void linear_check(pool *p, job *j, site_sieve *sieve);

#endif
