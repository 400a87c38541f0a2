#ifndef FTX_PROPERTIES_FAILURE_H
#define FTX_PROPERTIES_FAILURE_H
#include "properties/obligation.h"
#include "properties/run.h"

/* Runs the design again on the constants of a failing assignment, which has a value for each vertex, and says what goes
 * wrong. The result is in `kept`; the run goes to `vcd` unless that is NULL. */
assertion_failure failure_replay(pool *kept, pool *p, const obligation *o, const bool *values, text *vcd);

#endif
