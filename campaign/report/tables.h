#ifndef FTX_CAMPAIGN_REPORT_TABLES_H
#define FTX_CAMPAIGN_REPORT_TABLES_H
#include "campaign/report/metrics.h"

/* The words and figures that the terminal and the page have in common. */

/* Row after row; the first holds the headings. */
typedef struct {
    size_t width;
    string_vec cells;
} grid;

const char *report_verdict(pool *p, const campaign_result *r, const metrics *m);
grid table_of_classes(pool *p, const metrics *m);
grid table_of_metrics(pool *p, const metrics *m);
grid table_of_reach(pool *p, const metrics *m);
/* Sentences on the classes and how they were found, and on what the metrics mean. */
string_vec notes_on_classes(pool *p, const campaign_result *r, const metrics *m);
string_vec notes_on_metrics(pool *p, const campaign_result *r, const metrics *m);
/* Lines of "label: value": inputs, options, assumptions and version. */
string_vec notes_on_provenance(pool *p, const report_header *h);

#endif
