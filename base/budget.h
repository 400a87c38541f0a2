#ifndef FTX_BASE_BUDGET_H
#define FTX_BASE_BUDGET_H
#include <stddef.h>
#include <stdint.h>

/* How much work a question may take, in units of about a tenth of a second for each engine. Work is counted in steps
 * and not by the clock, so a verdict does not depend on the machine or its load. */
typedef uint32_t budget;
enum {
    BUDGET_UNLIMITED = 0, /* until the supervisor's limits */
    BUDGET_GLANCE = 1,
    BUDGET_BRIEF_SEARCH = 2, /* for a failing run, before a slow attempt at a proof */
    BUDGET_SECOND = 10,
    BUDGET_FEW_SECONDS = 20,
    BUDGET_REPLICAS = 50,     /* whether three outputs agree without faults */
    BUDGET_WIDER_CLAIM = 50,  /* the search, where a narrower claim or another run of the source is still to be tried */
    BUDGET_ONE_OF_MANY = 100, /* each try of --least-k and --all */
    BUDGET_WHOLE_CORE = 150,  /* all faults of a core in lockstep at once */
    BUDGET_ONE_FAULT = 160,   /* certifying a quick proof of a campaign */
    BUDGET_FAULT_FREE = 300,  /* whether a campaign's circuit is right without faults */

    /* What a unit buys. */
    ENUMERATION_PER_UNIT = 30000000, /* evaluations of a node on all lanes */
    EVALUATIONS_PER_UNIT = 5000000,  /* of a node in a twin run */
    CONFLICTS_PER_UNIT = 2000,       /* in a proof of the invariant */
    SEARCH_SCALE_PER_UNIT = 4        /* times the search's first round */
};

/* So much for each unit, or `unlimited`. */
static inline size_t budget_buys(budget units, size_t per_unit, size_t unlimited) {
    return units && units < unlimited / per_unit ? units * per_unit : unlimited;
}

#endif
