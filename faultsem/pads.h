#ifndef FTX_FAULTSEM_PADS_H
#define FTX_FAULTSEM_PADS_H
#include "faultsem/clock_match.h"
#include "faultsem/contract.h"

/* Gives the circuits the outputs that their pads are compared on, so that ports can be matched by name. `source` may be
 * NULL. Every node keeps its number, and a second call changes nothing. False if neither has a pad. */
bool pads_align(pool *p, const netlist *source, const netlist *hardened, const contract_options *terms,
                aligned_pair *both);

#endif
