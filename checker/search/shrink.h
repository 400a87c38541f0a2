#ifndef FTX_CHECKER_SEARCH_SHRINK_H
#define FTX_CHECKER_SEARCH_SHRINK_H
#include "faultsem/trace.h"

/* Makes a failing run easier to read, and keeps it failing: fewer faults, fewer cycles, fewer inputs at 1, and no
 * latching listed that plays no part. */
void trace_shrink(pool *p, const problem *q, trace *t);

#endif
