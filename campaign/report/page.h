#ifndef FTX_CAMPAIGN_REPORT_PAGE_H
#define FTX_CAMPAIGN_REPORT_PAGE_H
#include "campaign/report/report.h"

/* The parts of the HTML report. */

extern const char page_style[], page_script[];

/* As text, in an element or a quoted attribute. */
void html_put(text *out, const char *string);
void html_put_waveform(text *out, const report_excerpt *e);

#endif
