#ifndef FTX_TIMED_SOLVE_SOLVE_H
#define FTX_TIMED_SOLVE_SOLVE_H
#include "timed/model/query.h"

/* Answers a query with the engine that it names, or that suits the model. Fails as pool_poll does, and with
 * FTX_BAD_INPUT if it finds a run to an ERROR statement. */
timed_answer timed_solve(pool *p, const timed_query *query);

#endif
