#ifndef FTX_TIMED_LINEAR_EXPLORATION_H
#define FTX_TIMED_LINEAR_EXPLORATION_H
#include "timed/linear/widening.h"

/* A graph that holds every run of an automaton. A node is a state with the clock values that it can have after a delay.
 * Node 0 is that before step 0. An arc is `via` an edge of the automaton, and has its marks. */
typedef struct {
    uint32_t state;
    polyhedron clocks;
    uint32_t parent;
    arc arrival;
    uint32_t next_of_state; /* or 0 */
    bool covered;           /* by a later node, so that it need not be explored */
} linear_node;

typedef struct {
    pool *pool;
    const automaton *a;
    widening *widening;
    /* If so, a step may tick once the largest constant has passed since the last tick, so that time diverges on a cycle
     * with a tick. Nodes are then joined only if equal, since inclusion would make cycles that no run follows. */
    bool for_cycles;
    VEC(linear_node) nodes;
    digraph graph;
    uint32_t *first_of_state;
    hash_map node_ids;
    polyhedron shape;
} exploration;

exploration *exploration_new(pool *p, const automaton *a, precision kept, bool for_cycles);
static inline bool exploration_is_complete(const exploration *e) { return e->graph.ends.count == e->nodes.count; }
/* Finds the arcs of the next node, breadth first. */
void explore_next(exploration *e);
/* The path on which a node was found. */
arc_vec exploration_path_to(const exploration *e, uint32_t node);

#endif
