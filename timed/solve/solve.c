/* Picks the engine for a query. Zones go first even where they must ignore a constraint, since their proofs have
 * evidence. */
#include "timed/solve/solve.h"

#include "timed/linear/linear.h"
#include "timed/refine/refine.h"
#include "timed/zones/zones.h"

timed_answer timed_solve(pool *p, const timed_query *query) {
    if (query->engine == TIMED_LINEAR) return timed_linear(p, query);
    bool refining = query->engine == TIMED_REFINE || (query->engine == TIMED_AUTO && query->hinted.count);
    timed_answer answer =
        refining && query->goal.kind != TIMED_MEASURE ? timed_refine(p, query) : timed_zones(p, query);
    bool left_to_linear = answer.verdict == TIMED_UNDECIDED && !timed_has_only_differences(query->model);
    return query->engine == TIMED_AUTO && left_to_linear ? timed_linear(p, query) : answer;
}
