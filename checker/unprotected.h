#ifndef FTX_CHECKER_UNPROTECTED_H
#define FTX_CHECKER_UNPROTECTED_H
#include "checker/check.h"
#include "faultsem/monitor.h"

/* How the failing run that was found for a site goes, from the worst. */
typedef enum { CAUSE_NONE, CAUSE_AT_ONCE, CAUSE_LATCHED, CAUSE_SECOND_FAULT, CAUSE_COUNT } cause;

typedef struct {
    uint8_t *causes; /* by node */
    size_t count;
    /* Runs that strike only other sites are proved to be masked, but for the open ones, which the limits left
     * undecided. */
    u32_vec open_sites;
    bool complete;
    text evidence; /* if it was asked for and the list is complete: that the problem without these sites is masked */
    /* How many of them are cells, and gates that reach nothing but those cells. */
    size_t cells, feeding_gates;
} unprotected_sites;

/* Every site that is the first fault of a failing run. `known` is such a run. Limits end the work and do not fail. */
unprotected_sites unprotected_find(pool *p, const monitored *m, const trace *known, bool certify);

#endif
