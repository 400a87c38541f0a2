#ifndef FTX_REPORT_PAIRS_H
#define FTX_REPORT_PAIRS_H
#include "campaign/result/result.h"
#include "report/report.h"

/* All of a result whose pairs were asked for. */

/* Sentences on how many pairs are dangerous, harmless, open and not examined. */
string_vec notes_on_pairs(pool *p, const campaign_result *r);
/* The latent faults with the most dangerous pairs, each with one of them. It has no cells if there is none. */
grid table_of_pairs(pool *p, const campaign_result *r, size_t most_rows);
/* A row for each dangerous or open pair, and one for the other pairs of each latent fault. */
text report_pairs_csv(pool *p, const campaign_result *r);

#endif
