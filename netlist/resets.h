#ifndef FTX_NETLIST_RESETS_H
#define FTX_NETLIST_RESETS_H
#include "netlist/hold.h"
#include "netlist/signal.h"

/* What a netlist's resets do, and the two steps that narrow a claim: to one start state, and to one reset. */
enum { RESET_UNKNOWN = LEVEL_GLITCH };

typedef struct {
    uint8_t *values; /* for each node, 0, 1 or RESET_UNKNOWN */
    size_t known_cells;
    uint32_t cycles; /* until nothing more becomes known; at least 1 */
} reset_state;

/* Three-valued simulation from a wholly unknown state. Every reset is asserted, every clock ticks, and the other inputs
 * are unknown. */
reset_state resets_simulate(pool *p, const netlist *n);
/* The same with every `x` as 0, as in netlist_start_zero. */
reset_state resets_simulate_x_as_0(pool *p, const netlist *n);
/* The reset that this node is, or NULL. */
const reset_port *netlist_reset_at(const netlist *n, node_id id);
/* Adds the assumption that it is asserted for so long before cycle 0. */
void netlist_assume_asserted(netlist *n, const reset_port *reset, uint32_t cycles);

/* A copy that does not power up: each cell starts as the resets set it, else at its initial value, else at 0, and none
 * is unknown. If the original powers up, its assumptions then tell of the resets and of each cell that they leave. */
netlist *netlist_start_zero(pool *p, const netlist *n);
/* The same in place. `cells` has the place of each cell, for the assumptions; it may be NULL. */
void netlist_start_zero_at(netlist *n, const place *cells);
/* A copy in which each reset is a held port, at its inactive level. */
netlist *netlist_hold_resets(pool *p, const netlist *n, hold_options options);
/* One after the other. */
netlist *netlist_after_reset(pool *p, const netlist *n, hold_options options);

#endif
