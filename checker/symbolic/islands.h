#ifndef FTX_CHECKER_SYMBOLIC_ISLANDS_H
#define FTX_CHECKER_SYMBOLIC_ISLANDS_H
#include "checker/symbolic/voters.h"

/* Tells redundant copies apart by structure. Cut at the pins of its voters, a netlist falls into islands; islands that
 * meet in a voter get different colours, counted from 0. Returns the colour of each node. Only the nodes marked in
 * `scope` take part; NULL is all. */
uint8_t *islands_colour(pool *p, const netlist *n, const voter_map *voters, const bool *scope);
/* The same, with the voters that a random simulation of the netlist suggests. Its sites say where faults may be. */
uint8_t *islands_colour_by_simulation(pool *p, const netlist *n);

#endif
