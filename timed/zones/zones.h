#ifndef FTX_TIMED_ZONES_ZONES_H
#define FTX_TIMED_ZONES_ZONES_H
#include "timed/model/query.h"

/* The `zones` engine. It ignores the constraints that are no differences, so with those it may be undecided. */
timed_answer timed_zones(pool *p, const timed_query *query);

/* One search, which ignores also the constraints that are not `kept`, unless that is NULL. If it finds a path that only
 * those rule out, it is undecided, and adds to `missed` some that do. The goal is not TIMED_MEASURE. */
timed_answer timed_zones_keeping(pool *p, const timed_query *query, const bool *kept, u32_vec *missed);

#endif
