#ifndef FTX_CHECKER_SEARCH_SEARCH_H
#define FTX_CHECKER_SEARCH_SEARCH_H
#include "checker/core/job.h"

/* Random fault simulation, bounded model checking and IC3 side by side, with budgets that double, until one decides or
 * the budget is spent. The first two aim at the sites that are still open. */
void search_check(pool *p, job *j, budget units);

#endif
