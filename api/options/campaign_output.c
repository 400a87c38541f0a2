/* The options that `campaign` and `merge` share: the forms in which a campaign's result is written. */
#include "api/options/campaign_output.h"

#include <string.h>

#include "base/file.h"
#include "report/campaign.h"

const option report_options[] = {
    {"--csv", "FILE", "write a row for each fault: site, model, class and more", WRITES_FILE},
    {"--html", "FILE", "write the report as one self-contained page", WRITES_FILE},
    {"--strict", NULL, "exit with status 1 if a fault is dangerous", 0},
    {0},
};

static bool takes_standard_output(report_files files) {
    return (files.csv && strcmp(files.csv, "-") == 0) || (files.html && strcmp(files.html, "-") == 0);
}

report_files args_report_files(const arguments *args) {
    report_files files = {args_output(args, "--csv"), args_output(args, "--html")};
    if (takes_standard_output(files) && args_has(args, "--json"))
        fail_at(args->pool, NOWHERE, "--json needs standard output, so --csv and --html need files");
    return files;
}

static void write_file(pool *p, const char *path, text (*render)(pool *, const campaign_result *),
                       const campaign_result *r) {
    pool *scratch = pool_new(p);
    text content = render(scratch, r);
    file_write(scratch, path, content.at, content.count);
    pool_free(scratch);
}

void report_files_write(pool *p, report_files files, const campaign_result *r) {
    if (files.csv) write_file(p, files.csv, report_csv, r);
    if (files.html) write_file(p, files.html, report_html, r);
}

report args_campaign_report(const arguments *args, report_files files, const campaign_result *r) {
    report made = report_campaign(args->pool, r, args_has(args, "--strict"), args_has(args, "--json"));
    if (takes_standard_output(files)) text_truncate(&made.text, 0);
    return made;
}
