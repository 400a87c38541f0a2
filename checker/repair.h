#ifndef FTX_CHECKER_REPAIR_H
#define FTX_CHECKER_REPAIR_H
#include "checker/check.h"

/* For a problem that was proved masked by other means: a bound on the cycles until the state is repaired after a fault,
 * or REPAIR_UNKNOWN. It takes about a second at most. */
uint32_t repair_bound(pool *p, const problem *q);
/* Whether the run's first fault, with no other, is shown to leave the state wrong for ever under some inputs, although
 * all clocks tick. */
bool repair_never_comes(pool *p, const problem *q, const trace *t);

#endif
