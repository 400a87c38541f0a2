#ifndef FTX_TIMED_ZONES_MEASURE_H
#define FTX_TIMED_ZONES_MEASURE_H
#include "timed/model/query.h"

/* Answers TIMED_MEASURE, for a model whose constraints are all differences. It is undecided if a run meets an error. */
timed_answer zones_measure(pool *p, const timed_query *query);

#endif
