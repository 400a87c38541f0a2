#ifndef FTX_FAULTSEM_OFFERS_H
#define FTX_FAULTSEM_OFFERS_H
#include "faultsem/monitor.h"

/* The contract's invariants, each of which need hold only until its assumption has failed. */
offers offers_of_contract(pool *p, const contract *c, const monitored *m);
/* Carries them over to another netlist. `leaves` has a node of it, or NO_NODE, for each cell and input that they are
 * about. One that needs a missing node is left out. */
offers offers_carried(pool *p, const offers *from, const netlist *to, const node_id *leaves);

#endif
