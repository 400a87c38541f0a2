#ifndef FTX_FAULTSEM_BRANCHES_H
#define FTX_FAULTSEM_BRANCHES_H
#include "netlist/netlist.h"

/* A copy with a site on every branch of every net: a buffer "READER:pin(NET)" before each pin of a gate, table or
 * flip-flop, and a buffer "PORT:port" before each output. Clock pins get none. */
netlist *netlist_with_branches(pool *p, const netlist *n);

#endif
