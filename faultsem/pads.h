#ifndef FTX_FAULTSEM_PADS_H
#define FTX_FAULTSEM_PADS_H
#include "faultsem/contract.h"

/* Gives the contract's circuits the outputs that their pads are compared on, so that ports can be matched by name. The
 * source may be NULL. Every node keeps its number. */
void pads_align(pool *p, contract *c, const char *replicas);

#endif
