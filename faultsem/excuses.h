#ifndef FTX_FAULTSEM_EXCUSES_H
#define FTX_FAULTSEM_EXCUSES_H
#include "faultsem/contract.h"

/* From the options, once the ports are matched. The outputs that are alarms leave the source. */
void excuses_derive(pool *p, contract *c, const contract_options *options);
/* For a contract that was read from a certificate, whose hardened circuit is the watched one: takes the added gates
 * off it again. */
void excuses_restore(pool *p, contract *c);
/* NULL if the first contract excuses no loss that the second does not, for the same circuits; else how it does. */
const char *excuses_shortfall(pool *p, const contract *have, const contract *want);
/* Whether the assumption reads a cell. If not, any run can go on keeping it; if so, a run may be bound to break it. */
bool assumption_reads_state(pool *p, const contract *c);
/* The user's words for an alarm or the assumption, which is a node of the watched circuit. */
const char *excuse_text(pool *p, const contract *c, node_id id);

static inline bool has_assumption(const contract *c) { return c->excuses.assumption.count > 0; }
static inline bool has_alarms(const contract *c) { return c->excuses.alarms.count > 0; }
static inline bool has_excuses(const contract *c) { return has_assumption(c) || has_alarms(c); }
/* The hardened circuit as the claim has it. */
static inline const netlist *watched_circuit(const contract *c) {
    return c->excuses.watched ? c->excuses.watched : c->hardened;
}

#endif
