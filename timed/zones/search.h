#ifndef FTX_TIMED_ZONES_SEARCH_H
#define FTX_TIMED_ZONES_SEARCH_H
#include "timed/zones/graph.h"

/* What a search of the zone graph found. */
typedef struct {
    zone_graph *graph;
    zone_path path; /* to an error or against the goal; empty if there is none, and the graph is then complete */
    size_t loop;    /* as in timed_run */
    /* For each node of a complete graph with a progress clock, as in a certificate. */
    uint64_t *ranks;
    uint8_t *avoids;
} search_result;

/* Breadth first, for a step that meets the condition of TIMED_NEVER. For TIMED_MEASURE it goes on, and calls `met`
 * with each such step that can be taken. */
search_result search_reachable(pool *p, const abstraction *a,
                               void (*met)(void *context, zone_graph *, const dbm *from, transition), void *context);
/* For a loop against TIMED_FINITELY. */
search_result search_fair_cycle(pool *p, const abstraction *a);
/* For TIMED_MEASURE: whether visiting so many nodes shows that the clock has no bound. The model must have a step that
 * does nothing. */
bool search_unbounded(pool *p, const abstraction *a, size_t work);

#endif
