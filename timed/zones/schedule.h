#ifndef FTX_TIMED_ZONES_SCHEDULE_H
#define FTX_TIMED_ZONES_SCHEDULE_H
#include "timed/zones/search.h"

/* Exact times for a path, under all the model's constraints that are differences. */
typedef struct {
    bool found;
    timed_run run; /* not yet replayed. If the path has a loop, the run may go round it some times before repeating */
    const timed_statement_node *error; /* at which the path ends, if it does */
    u32_vec conflict;                  /* if there are no times: constraints that together rule them out */
    u32_vec met;                       /* all the constraints along the path */
} schedule;

/* With `delays_vary`, the loop is timed for one round and need not repeat. */
schedule schedule_of(pool *p, const search_result *result, bool delays_vary);

#endif
