#ifndef FTX_CLI_CAMPAIGN_OUTPUT_H
#define FTX_CLI_CAMPAIGN_OUTPUT_H
#include "campaign/report/report.h"
#include "cli/command.h"

/* --csv, --html and --strict, for `campaign` and `merge`. */
extern const option report_options[];

typedef struct {
    const char *csv, *html;
} report_files;

/* Fails now if one cannot be written. */
report_files args_report_files(const arguments *args);
void report_files_write(pool *p, report_files files, const campaign_result *r);
/* Prints the summary, with `postscript` after it, or the JSON; returns the exit status. */
int print_campaign_report(const arguments *args, report_files files, const campaign_result *r, const char *postscript);

#endif
