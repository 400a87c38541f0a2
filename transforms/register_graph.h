#ifndef FTX_TRANSFORMS_REGISTER_GRAPH_H
#define FTX_TRANSFORMS_REGISTER_GRAPH_H
#include "netlist/netlist.h"

/* Which cells of a netlist feed which through gates alone. Cells go by their positions. One that no output depends on
 * has no edges. */
typedef enum {
    LOOP_NONE,
    LOOP_HOLDS,  /* its own value reaches its input, but never inverted: an enable does that */
    LOOP_CHANGES /* as in a counter's bit */
} own_loop;

typedef struct {
    u32_vec feeders, readers; /* other cells */
    own_loop loop;
    bool leaves_domain; /* a reader is on another clock */
    uint32_t depth;     /* the most gates between it and a cell or an output */
} register_node;

typedef VEC(register_node) register_graph;

register_graph register_graph_of(pool *p, const netlist *n);

#endif
