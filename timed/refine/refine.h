#ifndef FTX_TIMED_REFINE_REFINE_H
#define FTX_TIMED_REFINE_REFINE_H
#include "timed/model/query.h"

/* The `refine` engine. The goal is not TIMED_MEASURE. */
timed_answer timed_refine(pool *p, const timed_query *query);

#endif
