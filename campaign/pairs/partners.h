#ifndef FTX_CAMPAIGN_PAIRS_PARTNERS_H
#define FTX_CAMPAIGN_PAIRS_PARTNERS_H
#include "campaign/pairs/pair_runs.h"

/* The search for the second faults that are dangerous beside one latent fault. Work is in evaluations of a node. */
typedef struct {
    pool *pool; /* keeps what is found */
    const classification *classification;
    unsigned effort;
    uint64_t work, most_work; /* beyond it, pairs stay open */
} partner_search;

/* Both add each candidate to the dangerous or the open ones of `own`; the second drops those that it proves harmless.
 */
void partners_simulate(partner_search *search, latent_partners *own, const u32_vec *candidates);
void partners_prove(partner_search *search, latent_partners *own, const u32_vec *candidates);

#endif
