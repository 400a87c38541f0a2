#include "cli/campaign_output.h"

#include <string.h>

#include "base/file.h"
#include "campaign/report/json.h"
#include "cli/output.h"

const option report_options[] = {
    {"--csv", "FILE", "write a row for each fault: site, model, class and more", false},
    {"--html", "FILE", "write the report as one self-contained page", false},
    {"--strict", NULL, "exit with status 1 if a fault is dangerous", false},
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

int print_campaign_report(const arguments *args, report_files files, const campaign_result *r, const char *postscript) {
    bool as_json = args_has(args, "--json"), dangerous = false, unknown = false;
    text out = as_json ? report_json(args->pool, r, true) : report_summary(args->pool, r);
    if (!as_json) text_put(&out, postscript);
    if (!takes_standard_output(files)) print_text(&out);
    vec_each (row, &r->rows) {
        dangerous |= row->class == CLASS_DANGEROUS;
        unknown |= row->class == CLASS_UNKNOWN;
    }
    if (dangerous && args_has(args, "--strict")) return EXIT_NO;
    return unknown || r->header.stopped ? EXIT_UNDECIDED : EXIT_YES;
}
