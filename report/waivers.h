#ifndef FTX_REPORT_WAIVERS_H
#define FTX_REPORT_WAIVERS_H
#include "campaign/result/waivers.h"
#include "report/report.h"

/* All of a result that was given waivers. */

/* Sentences on how many faults are waived, and on each waiver that waives nothing. */
string_vec notes_on_waivers(pool *p, const campaign_result *r);
/* The metrics as they would be if every waiver held. */
grid table_of_waived_metrics(pool *p, const campaign_result *r);
grid table_of_waivers(pool *p, const campaign_result *r);
/* The section of the text report. */
void put_waivers(text *out, const campaign_result *r);

#endif
