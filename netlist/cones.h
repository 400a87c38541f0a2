#ifndef FTX_NETLIST_CONES_H
#define FTX_NETLIST_CONES_H
#include "netlist/signal.h"

/* For each node, whether one of the roots depends on it, in that cycle or a later one. */
bool *netlist_cone(pool *p, const netlist *n, const node_id *roots, size_t count);
/* The same, less what a constant on a gate's other pin shuts out. `constants` has a level for each node, or is NULL. */
bool *netlist_open_cone(pool *p, const netlist *n, const level *constants, const node_id *roots, size_t count);
/* Extends the marks, one for each node, to all that the marked nodes read in the same cycle. */
void mark_operands(const netlist *n, bool *marked);

/* The readers of node v are readers[first[v]] up to before readers[first[v + 1]]. */
typedef struct {
    uint32_t *first;
    node_id *readers;
} fanout;
fanout netlist_fanout(pool *p, const netlist *n);
/* For each node, whether it is one of the roots or depends on one, in that cycle or a later one. */
bool *netlist_reached(pool *p, const netlist *n, const fanout *f, const node_id *roots, size_t count);

#endif
