/* Picks the engine for a query. */
#include "timed/solve/solve.h"

#include "timed/refine/refine.h"
#include "timed/zones/zones.h"

timed_answer timed_solve(pool *p, const timed_query *query) {
    bool refining = query->engine == TIMED_REFINE || (query->engine == TIMED_AUTO && query->hinted.count);
    if (refining && query->goal.kind != TIMED_MEASURE) return timed_refine(p, query);
    return timed_zones(p, query);
}
