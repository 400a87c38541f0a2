#ifndef FTX_CHECKER_REPAIR_H
#define FTX_CHECKER_REPAIR_H
#include "checker/check.h"

/* For a problem that was proved masked by other means: tries to fill in `repair` or `unrepaired`. It takes about a
 * second at most. */
void repair_describe(pool *p, const problem *q, check_result *result);
/* Whether the run's first fault, with no other, is shown to leave the state wrong for ever under some inputs, although
 * all clocks tick. */
bool repair_never_comes(pool *p, const problem *q, const trace *t);

#endif
