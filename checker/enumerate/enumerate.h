#ifndef FTX_CHECKER_ENUMERATE_ENUMERATE_H
#define FTX_CHECKER_ENUMERATE_ENUMERATE_H
#include "checker/core/job.h"

/* Visits every reachable state, breadth first, under every input, fault and latching. It is exact and its
 * counterexamples are shortest. It gives up after about `most_work` gate evaluations, and says why in the result. */
void enumerate_check(pool *p, job *j, size_t most_work);

#endif
