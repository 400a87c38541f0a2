#ifndef FTX_TESTS_TIMED_COMPILE_H
#define FTX_TESTS_TIMED_COMPILE_H
#include "tests/timed_agreement/small_model.h"
#include "timed/model/query.h"

typedef struct {
    rational unit; /* the time that 1 in the small model stands for */
    /* Give each clock a twin that is reset with it, and write x as (x + 2 * twin) / 3. The runs stay the same, but no
     * constraint is a difference. */
    bool disguised;
} spelling;

typedef struct {
    timed_model *model;
    timed_expr labels[LABELS];
} compiled;

/* Clock 0 becomes clock 1. */
compiled compile(pool *p, const small_model *small, spelling how);
/* Over the first `labels` labels. A measure is of clock 1. */
timed_query query_of(pool *p, const compiled *c, timed_goal_kind kind, int labels, timed_engine engine);

#endif
