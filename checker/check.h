#ifndef FTX_CHECKER_CHECK_H
#define FTX_CHECKER_CHECK_H
#include "checker/core/result.h"

/* Running out of time or memory, or an interrupt, gives "undecided" and does not fail. The problem is only read, so
 * threads may check problems that share a netlist. */
check_result check_problem(pool *p, const problem *q, const check_options *options);

#endif
