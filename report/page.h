#ifndef FTX_REPORT_PAGE_H
#define FTX_REPORT_PAGE_H
#include "report/fmeda.h"
#include "report/html.h"

/* The parts of a campaign's page. */

typedef struct {
    const char *name, *meaning;
} term;

/* Each ends in {0}. */
extern const term scope_terms[], metric_terms[], class_terms[], model_terms[], reach_terms[], fmeda_terms[],
    waiver_terms[], pair_terms[], run_terms[], column_terms[];
/* Explains those of the terms that are among `used`, or all if that is NULL. */
void page_explain(text *out, const term *terms, const string_vec *used);

void page_put_chart(text *out, const campaign_result *r, const module_vec *modules);
void page_put_fmeda(text *out, const campaign_result *r, const module_vec *modules);
void page_put_run(text *out, const campaign_result *r);
void page_put_faults(text *out, const campaign_result *r);

#endif
