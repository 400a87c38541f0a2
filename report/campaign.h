#ifndef FTX_REPORT_CAMPAIGN_H
#define FTX_REPORT_CAMPAIGN_H
#include "campaign/result/metrics.h"
#include "campaign/run.h"
#include "report/report.h"

/* With `strict`, a dangerous fault makes the status EXIT_NO. The JSON is large, so it is written only if it is wanted.
 */
report report_campaign(pool *p, const campaign_result *r, bool strict, bool with_json);
void put_campaign_evidence(text *out, const campaign_evidence *written);
text report_csv(pool *p, const campaign_result *r);
/* For the last column of a CSV file: all that bears on its figures, on one line. */
const char *caveats_cell(pool *p, const campaign_result *r);
text report_html(pool *p, const campaign_result *r);

/* The words and figures that the terminal and the page have in common. */
const char *report_verdict(pool *p, const campaign_result *r, const metrics *m);
grid table_of_classes(pool *p, const metrics *m);
grid table_of_metrics(pool *p, const metrics *m);
grid table_of_reach(pool *p, const metrics *m);
/* Sentences on the classes and how they were found, and on what the metrics mean. */
string_vec notes_on_classes(pool *p, const campaign_result *r, const metrics *m);
string_vec notes_on_metrics(pool *p, const campaign_result *r, const metrics *m);

#endif
