#ifndef FTX_TIMED_LINEAR_LINEAR_H
#define FTX_TIMED_LINEAR_LINEAR_H
#include "timed/model/query.h"

/* The `linear` engine, for any linear constraints. Its failing runs are replayed; its proofs have no evidence. */
timed_answer timed_linear(pool *p, const timed_query *query);

#endif
