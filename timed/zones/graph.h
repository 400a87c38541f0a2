#ifndef FTX_TIMED_ZONES_GRAPH_H
#define FTX_TIMED_ZONES_GRAPH_H
#include "base/digraph.h"
#include "timed/zones/states.h"

/* The zone graph. A node is a state, a stage and a zone, closed under delay. Nodes of one state and stage cover each
 * other by inclusion. Stages count progress towards a fair run; in stage 0 the progress clock, if there is one, has no
 * upper bound, and so tells no zones apart. */

typedef enum {
    STAGES_NONE,    /* there is only stage 0 */
    STAGES_COUNTED, /* a stage waits for one of the goal's conditions after the other; a tick stands for the first */
    STAGES_EXACT    /* a tick leads to stage 1, in which nothing covers: that would make cycles that no run follows */
} staging;

#define NO_NODE UINT32_MAX
enum { ROOT_NODE = 0 }; /* STATE_BEFORE_START, with all clocks 0 */

typedef struct {
    uint32_t state, parent, via; /* `via` numbers the parent's transition, among those of all states */
    uint32_t zone;               /* NO_ZONE once the node is covered */
    uint32_t stage;
} zone_node;
enum { NO_ZONE = INT32_MAX };

/* The nodes of a state and stage that nothing covers. */
typedef struct {
    dbm_signature signature;
    uint32_t zone, node;
} __attribute__((packed, aligned(4))) cover;

typedef struct {
    uint32_t first, count; /* among `covers`, with room up to a power of two */
} cover_list;

/* The successor of a zone under a label and the rules of a target is within `result`, or empty if that is NO_ZONE. */
typedef struct {
    uint32_t zone, label, rules, result;
    bool extrapolated; /* `result` is its own extrapolation */
} known_successor;

typedef struct {
    pool *pool;
    const abstraction *a;
    state_space *states;
    dbm_layout layout;
    timed_clock progress; /* 0 if there is none */
    staging stages;
    /* If not NULL, those of the states, marked with conditions. Stages are kept only within one that has them all. */
    const components *regions;
    VEC(zone_node) nodes;
    size_t uncovered;
    uint32_t oldest_covered;       /* by the last graph_place, or NO_NODE */
    intern_table rows;             /* few, since most rows recur in many zones */
    intern_table zones;            /* as the numbers of their rows */
    VEC(dbm_signature) signatures; /* of each zone */
    VEC(cover) covers;
    VEC(cover_list) lists, later_lists; /* by state, and by number in `later` */
    intern_table later;                 /* states with stages after 0 */
    u32_vec free_lists[32];             /* by the logarithm of their room */
    intern_table ticked;                /* in an exact graph, zones with states */
    u32_vec ticked_nodes;
    dbm *source, *successor, *spare;
    uint32_t *key;          /* the rows of `successor` */
    known_successor *known; /* a cache */
    uint32_t loaded;        /* the zone in `source`, or NO_ZONE */
} zone_graph;

static inline const row_number *graph_rows(const zone_graph *g, uint32_t zone) {
    return (const row_number *)intern_key(&g->zones, zone);
}

/* With only the root. Unless the states' `period` is 0 there is a progress clock, which may tick when it has reached
 * that. */
zone_graph *graph_new(pool *p, state_space *states);
/* The zone's matrix, until the next call. */
const dbm *graph_load(zone_graph *g, uint32_t zone);
/* Computes `successor`; false if it is empty. */
bool graph_step(zone_graph *g, uint32_t zone, transition t, bool tick);
/* The node that stands for `successor` as a node like `wanted`, which is added if there is none. */
uint32_t graph_place(zone_graph *g, zone_node wanted);
/* Both at once, for a graph with no progress clock; NO_NODE if the successor is empty. */
uint32_t graph_advance(zone_graph *g, uint32_t zone, transition t, zone_node wanted);
uint32_t graph_next_stage(const zone_graph *g, zone_node from, transition t, bool tick);

/* A transition from a state. */
typedef struct {
    uint32_t state, via;
} path_step;
typedef VEC(path_step) zone_path;

zone_path graph_path_to(const zone_graph *g, uint32_t node);
/* Polls the limits and reports progress now and then. */
void graph_poll(const zone_graph *g, uint32_t visited);

#endif
