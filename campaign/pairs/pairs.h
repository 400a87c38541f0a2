#ifndef FTX_CAMPAIGN_PAIRS_PAIRS_H
#define FTX_CAMPAIGN_PAIRS_PAIRS_H
#include "campaign/model/classification.h"
#include "campaign/result/result.h"

typedef struct {
    bool asked;
    /* Globs of SITE or SITE:MODEL, for the latent faults to examine. With none, a fixed amount of work goes to a sample
     * of them all. */
    string_vec latent;
} pair_options;

/* Fails unless pairs can be examined with these options, before the faults are classified. */
void pairs_require_options(pool *p, const campaign_result *r, const pair_options *options);
/* Fills in the pairs of a finished campaign. At the pool's limits it says why it stopped, and keeps what is known. */
void pairs_examine(pool *p, const classification *st, const pair_options *options, campaign_result *r);

#endif
