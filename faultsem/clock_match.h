#ifndef FTX_FAULTSEM_CLOCK_MATCH_H
#define FTX_FAULTSEM_CLOCK_MATCH_H
#include "faultsem/contract.h"

/* Fails if the two circuits cannot have the same clocks. If either has several, both are replaced by copies that have a
 * tick for every domain of either. */
void clocks_match(pool *p, contract *c, const char *replicas);
/* After that, feeds each tick of the hardened circuit from the source's. */
void clocks_feed(pool *p, contract *c);
/* Fills in the ticks, and fails if the scheme or the fault model cannot deal with the clocks. */
void clocks_enter(pool *p, contract *c);

#endif
