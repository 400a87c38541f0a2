#ifndef FTX_FAULTSEM_CLOCK_MATCH_H
#define FTX_FAULTSEM_CLOCK_MATCH_H
#include "faultsem/contract.h"

typedef struct {
    netlist *source, *hardened;
} aligned_pair;

/* Makes copies that have a tick for every domain of either circuit. False if neither has domains. */
bool clocks_align(pool *p, const netlist *source, const netlist *hardened, const char *replicas, aligned_pair *out);
/* The same for a contract; fails if its circuits cannot have the same clocks. */
void clocks_match(pool *p, contract *c, const char *replicas);
/* After that, feeds each tick of the hardened circuit from the source's. */
void clocks_feed(pool *p, contract *c);
/* Fills in the ticks, and fails if the scheme or the fault model cannot deal with the clocks. */
void clocks_enter(pool *p, contract *c);
/* For the circuits of a certificate, whose ticks have only their names: gives those their domains again. */
void clocks_restore(pool *p, const contract *c, netlist *source, netlist *hardened);

#endif
