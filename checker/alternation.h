#ifndef FTX_CHECKER_ALTERNATION_H
#define FTX_CHECKER_ALTERNATION_H
#include "checker/decide.h"

/* The two edges of a clock have unrelated ticks, so a failing run may be one that no real clock gives. This replaces
 * such a run by one in which they alternate after the power-up, or else the verdict by "undecided". */
void alternation_require(pool *p, decision *d, const check_options *options);

#endif
