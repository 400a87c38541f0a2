#ifndef FTX_PROPERTIES_INDUCTION_H
#define FTX_PROPERTIES_INDUCTION_H
#include "checker/check.h"
#include "properties/obligation.h"
#include "properties/run.h"

/* What the engines find of an assertion without a last cycle. */
typedef struct {
    check_result result;
    /* If it fails: the assertion over the cycles of the failing run, and that run as a value for each vertex. */
    obligation prefix;
    bool *values;
} endless_verdict;

/* The prefix's assertion is in `kept`. */
endless_verdict endless_decide(pool *kept, pool *p, const obligation *o, const assert_options *options, budget units);
/* Whether a glance proves that the literal is never 1. */
bool endless_is_never(pool *p, const obligation *o, literal goal);

#endif
