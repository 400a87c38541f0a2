#ifndef FTX_CHECKER_SHIFTS_FORESIGHT_H
#define FTX_CHECKER_SHIFTS_FORESIGHT_H
#include "checker/shifts/pairing.h"

/* A copy of the netlist with auxiliary gates, which compute from the present state what the `later` side of each
 * equality will be if all inputs are 0 until then. Appends to *foreseen a gate of its own for each. */
netlist *foresight_add(pool *p, const netlist *n, const shifted_vec *equalities, u32_vec *foreseen);

#endif
