#ifndef FTX_TRANSFORMS_TARGET_GATES_H
#define FTX_TRANSFORMS_TARGET_GATES_H
#include "formats/mapped/mapped.h"

/* Builds small functions from the cells of the device or library that a netlist is mapped to. */
typedef struct target_gates target_gates;

/* Chooses the cells by those of `source`, and adds to `result`. */
target_gates *target_gates_new(pool *p, const mapped_netlist *source, mapped_netlist *result);
/* Whether the netlist's target has the cells to build a voter from. */
bool target_can_vote(pool *p, const mapped_netlist *source);
/* Returns a net of that name, which carries the function of the pins; a pin that it does not depend on may be NO_NET.
 * Fails if the target has no cells to build it from. */
net_id target_function(target_gates *t, const char *name, truth_table truth, const net_id *pins, size_t count);
/* Whether place and route would drive each constant from a cell which all copies share. */
bool target_shares_constants(const target_gates *t);
/* Whether the cell has such a constant at that place in its list of pins. */
bool target_needs_tie(const target_gates *t, const mapped_cell *own, size_t pin);
/* A new cell that drives a constant. */
net_id target_tie(target_gates *t, const char *name, bool level);

#endif
