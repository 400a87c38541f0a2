#ifndef FTX_NETLIST_BUS_H
#define FTX_NETLIST_BUS_H
#include "netlist/netlist.h"

/* A netlist has single bits only. Those named "name[index]" make up the bus `name`; an index is a decimal number of at
 * most nine digits, and may be negative. */

/* The length of the bus's name, if the first `length` bytes of `name` are one of its bits; else 0, and *index stays. */
size_t bus_split(const char *name, size_t length, int32_t *index);
bool bus_has_bit(const char *bus, const char *name, int32_t *index);
char *bus_bit_name(pool *p, const char *bus, int64_t index);
/* The index that the range [left:right] gives to a position, counted from the least significant. */
static inline int64_t bus_index_at(int64_t left, int64_t right, int64_t position) {
    return right + (left < right ? -position : position);
}

typedef struct {
    u32_vec bits;  /* nodes, the least significant first; none if there is no such signal */
    bool has_gaps; /* an index between the lowest and the highest is missing */
} bus_signal;

/* The single bit of that name, or else the bus. The highest index weighs most, unless a port is declared as in [0:7].
 * `by_name` has a node, or NO_NODE, for each name of the netlist. */
bus_signal bus_find(pool *p, const netlist *n, const node_id *by_name, const char *name);

#endif
