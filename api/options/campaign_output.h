#ifndef FTX_API_OPTIONS_CAMPAIGN_OUTPUT_H
#define FTX_API_OPTIONS_CAMPAIGN_OUTPUT_H
#include "api/options/command.h"
#include "campaign/result/result.h"

/* The files, the waivers and --strict, for `campaign` and `merge`. */
extern const option report_options[];

typedef struct {
    const char *csv, *html, *fmeda;
} report_files;

/* Fails now if one cannot be written. */
report_files args_report_files(const arguments *args);
/* As soon as the faults are listed, so that a bad file costs no work. */
void args_read_waivers(const arguments *args, campaign_result *r);
void report_files_write(pool *p, report_files files, const campaign_result *r);
/* The text is empty if one of the files is standard output. */
report args_campaign_report(const arguments *args, report_files files, const campaign_result *r);

#endif
