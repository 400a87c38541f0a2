#ifndef FTX_FAULTSEM_START_TERMS_H
#define FTX_FAULTSEM_START_TERMS_H
#include "faultsem/contract.h"

/* From the resets and unknown values of the contract's circuits, whose ports have been matched. */
void start_terms_derive(pool *p, contract *c, bool own_source);
/* The reverse, for circuits that were read from a certificate: marks their resets and unknown values. */
void start_terms_restore(pool *p, const contract *c, netlist *source, netlist *hardened);
/* NULL if the first terms cover all that the second do, for the same circuits; else how they fall short. */
const char *start_terms_shortfall(pool *p, const start_terms *have, const start_terms *want);

/* Whether the source has more than one run for the same inputs. */
static inline bool source_has_choices(const start_terms *t) { return t->open.count || t->dont_cares.count; }
static inline bool is_version_1(const start_terms *t) {
    return !t->resets.count && !t->cycles && !t->unknown.count && !source_has_choices(t);
}

/* The claims that make up a verdict on the contract. That is the contract itself, but under time redundancy with
 * later resets, where a reset also restarts the controller and so cuts a repair short. There the first claim is that
 * faults are masked after a reset from any state, and the second that without faults the circuits agree through any
 * later resets. */
typedef VEC(contract) contract_vec;
contract_vec contract_claims(pool *p, const contract *c);

#endif
