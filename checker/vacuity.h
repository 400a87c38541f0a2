#ifndef FTX_CHECKER_VACUITY_H
#define FTX_CHECKER_VACUITY_H
#include "faultsem/contract.h"

/* Fails if no run keeps the contract's assumption, or none for ever. If that stays open, adds to the contract's
 * assumptions how far it is known. */
void assumption_require_keepable(pool *p, contract *c);
/* Fails if every run without faults raises an alarm. Returns NULL if none does while the assumption holds, and else why
 * "masked" would not mean that losses are reported. */
const char *alarms_doubt(pool *p, const contract *c);
/* Fails if a fault-free run breaks one of the contract's invariants, and warns of one that stays open. */
void invariants_require_true(pool *p, const contract *c);

#endif
