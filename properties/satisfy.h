#ifndef FTX_PROPERTIES_SATISFY_H
#define FTX_PROPERTIES_SATISFY_H
#include "faultsem/problem.h"
#include "properties/obligation.h"
#include "properties/report.h"

/* How much work a question may take. It is counted in steps, so that the answers do not depend on the machine. */
typedef enum {
    PATIENCE_GLANCE,
    PATIENCE_SECONDS,
    PATIENCE_LONG,  /* no limit, but a sweep of more than a second is left for later, when it can have all cores */
    PATIENCE_SWEEPS /* those sweeps */
} patience;

typedef struct {
    enum { ANSWER_OPEN, ANSWER_NEVER, ANSWER_FOUND } kind;
    bool *values; /* if found: of each vertex that the graph had then */
    const char *method;
    bool swept; /* if it is open: a sweep would settle it */
} answer;

/* Can this literal of the obligation's graph be 1? */
answer satisfy(pool *p, const obligation *o, literal goal, decider chosen, patience limit);

/* The same question as a problem without cells or sites. *variables gets the vertex of each input. */
problem problem_of_goal(pool *p, const obligation *o, literal goal, u32_vec *variables);

#endif
