#ifndef FTX_CHECKER_SEARCH_DETECTION_H
#define FTX_CHECKER_SEARCH_DETECTION_H
#include "checker/core/job.h"

/* Tries to prove, by one induction over all faults, that each leaves the state right or brings an excuse. It may find a
 * failing run instead, and gives up soon on a problem of another kind. */
void detection_check(pool *p, job *j);

#endif
