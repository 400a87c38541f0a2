#ifndef FTX_CAMPAIGN_PAIRS_SIEVE_H
#define FTX_CAMPAIGN_PAIRS_SIEVE_H
#include "campaign/model/classification.h"
#include "faultsem/simulator.h"

/* Faults that the sieve cannot tell apart. */
typedef struct {
    lanes outputs;      /* the safety outputs that they reach, by their numbers modulo LANES */
    bool reach_excuses; /* an alarm or a safe state */
    bool may_lose;      /* alone, with an excuse in time */
    uint32_t copy;      /* from 1: a redundant copy in which any faults together are harmless; else 0 */
    u32_vec faults;
} fault_bucket;

typedef struct {
    VEC(fault_bucket) buckets;
    uint32_t *bucket_of; /* by fault */
} pair_sieve;

/* None of these faults is dangerous alone. */
pair_sieve pair_sieve_make(pool *p, const classification *st, const u32_vec *indices);
/* Whether the two kinds of fault are harmless together, since neither changes what the other does. */
bool buckets_are_apart(const classification *st, const fault_bucket *a, const fault_bucket *b);
static inline bool buckets_share_copy(const fault_bucket *a, const fault_bucket *b) {
    return a->copy && a->copy == b->copy;
}

#endif
