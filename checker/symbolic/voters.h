#ifndef FTX_CHECKER_SYMBOLIC_VOTERS_H
#define FTX_CHECKER_SYMBOLIC_VOTERS_H
#include "netlist/netlist.h"

enum { PINS = 3 };

/* A gate that computes the majority of three nodes which are equal without faults, however it is built. */
typedef struct {
    node_id out;
    uint32_t pins[PINS]; /* rising node literals, each equal to `out` */
    /* It reads gates that are no probes, and an adder's carry looks the same when its operands happen to be equal. */
    bool doubtful;
} voter;

typedef struct {
    VEC(voter) list; /* in node order */
    /* For operand 0 or 1 of a gate, at 2 * gate + operand: 0, or if a voter's pin comes in there, 1 + PINS * voter +
     * pin. */
    uint32_t *entries;
    bool *exposed; /* by node: it is a site, or depends on one */
} voter_map;

/* For each node, whether it is a site or depends on one. */
bool *nodes_exposed(pool *p, const netlist *n);
/* Nodes that are equal without faults have the same key, and opposite ones keys that differ in the lowest bit. */
voter_map voters_find(pool *p, const netlist *n, const uint32_t *keys, const u32_vec *probes);

#endif
