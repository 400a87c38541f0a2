#ifndef FTX_TESTS_CAMPAIGN_EXHAUSTIVE_H
#define FTX_TESTS_CAMPAIGN_EXHAUSTIVE_H
#include "netlist/netlist.h"
#include "netlist/scheme.h"

/* The classes by their definitions, from a plain search of every run. It shares only the netlist's layout and the
 * containers with ftx. */

enum { MOST_SMALL_NODES = 512, MOST_SMALL_OUTPUTS = 2, MOST_SMALL_INPUTS = 3, SMALL_VECTORS = 6 };

typedef struct {
    scheme scheme;
    const netlist *source, *hardened;
    unsigned feeds[3 * MOST_SMALL_INPUTS]; /* for each hardened input, the source's */
    unsigned outputs;                      /* the first so many of the source are the safety outputs */
    unsigned replicas;
    node_id ports[MOST_SMALL_OUTPUTS][3];
    node_id alarm, notice, safe_state; /* NO_NODE if there is none */
    node_id never_both[2];             /* the assumption; 0 if there is none */
    bool alarm_level;
    unsigned quiet, duration, gap, within, repair;
    /* Only with no scheme: the bit of a reset among the inputs, or 0. It is 1 in the first `power_up` cycles, before
     * which the unknown cells hold anything, and may come again. */
    unsigned reset, power_up;
    bool has_vectors;
    unsigned vectors[SMALL_VECTORS];
    bool mechanism[MOST_SMALL_NODES]; /* only in circuits whose gates are all sites, and whose ports are single */
} small_design;

typedef struct {
    const char *model;
    node_id site, other; /* a dominant bridge gives `site` the value of `other` */
} small_fault;

typedef struct {
    const char *class, *detection, *glitch_only;
    bool reaches_inputs, reaches_outputs;
} small_verdict;

small_verdict exhaustive_verdict(pool *p, const small_design *d, small_fault f);
/* Whether, without faults, the node has this level in every cycle but the first, those of a reset and the next. */
bool exhaustive_always(pool *p, const small_design *d, node_id signal, bool level);
/* Whether one node depends on the other within a cycle. */
bool exhaustive_feeds(const netlist *n, node_id from, node_id to);

#endif
