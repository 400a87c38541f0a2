#ifndef FTX_NETLIST_HOLD_H
#define FTX_NETLIST_HOLD_H
#include "netlist/netlist.h"

/* A node that is taken to have one value. */
typedef struct {
    node_id node;
    bool value;
} fixed_node;

typedef VEC(fixed_node) fixed_vec;

/* For each node, a constant or the earliest node that has its value while these are fixed. */
node_id *netlist_cofactor(pool *p, const netlist *n, fixed_vec fixed);

typedef struct {
    bool strike_inputs; /* a held port is then a site */
    bool whole;         /* no gate is folded away */
} hold_options;

/* A copy in which each of these inputs is a buffer of its value, and is added to `held`. It has only the nodes that are
 * `live`, which may be NULL for all, and of the nameless ones only those that something reads. */
netlist *netlist_hold(pool *p, const netlist *n, fixed_vec ports, const bool *live, hold_options options);

#endif
