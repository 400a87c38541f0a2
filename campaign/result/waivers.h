#ifndef FTX_CAMPAIGN_RESULT_WAIVERS_H
#define FTX_CAMPAIGN_RESULT_WAIVERS_H
#include "campaign/result/result.h"

/* Waivers are the user's word, and no proof. They lie beside the rows of a result and change none. */

/* Gives each dangerous, unknown or latent fault the waiver that fits it, and warns of those that waive nothing. */
void waivers_apply(pool *p, campaign_result *r);
/* NULL if the fault has none. */
const waiver *waiver_of(const campaign_result *r, const fault_row *row);
/* A copy in which each waived fault has the class that its waiver claims. It is for metrics alone. */
campaign_result result_as_waived(pool *p, const campaign_result *r);

/* "dbg.*:stuck0,stuck1 in the module u1" */
const char *waiver_scope(pool *p, const waiver *w);
/* Why it waives nothing; NULL if it waives something. */
const char *waiver_why_idle(pool *p, const waiver *w);

#endif
