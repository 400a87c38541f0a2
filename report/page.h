#ifndef FTX_REPORT_PAGE_H
#define FTX_REPORT_PAGE_H
#include "campaign/result/result.h"

/* The parts of the HTML report. */

/* As text, in an element or a quoted attribute. */
void html_put(text *out, const char *string);
void html_put_waveform(text *out, const run_excerpt *e);

#endif
