#ifndef FTX_CHECKER_SHIFTS_SHIFTS_H
#define FTX_CHECKER_SHIFTS_SHIFTS_H
#include "checker/core/job.h"

/* Proves a problem that rests on a lockstep, or leaves the job undecided. */
void shifts_check(pool *p, job *j);

#endif
