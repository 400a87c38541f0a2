#ifndef FTX_PROPERTIES_SATISFY_H
#define FTX_PROPERTIES_SATISFY_H
#include "base/budget.h"
#include "properties/obligation.h"
#include "properties/run.h"

typedef struct {
    decider engine;
    budget budget;
    bool on_all_cores; /* without them, an exhaustive evaluation of more than a second is left for later */
    bool certify;
} satisfy_options;
#define AT_A_GLANCE ((satisfy_options){.budget = BUDGET_GLANCE})

typedef struct {
    enum { ANSWER_OPEN, ANSWER_NEVER, ANSWER_FOUND } kind;
    bool *values; /* if found: of each vertex that the graph had then */
    const char *method;
    bool swept;    /* if it is open: exhaustive evaluation would decide it */
    text evidence; /* of a proof by the engines, if it was asked for */
} answer;

/* Can this literal of the obligation's graph be 1? */
answer satisfy(pool *p, const obligation *o, literal goal, satisfy_options limits);

#endif
