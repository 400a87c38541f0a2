/* The options that `campaign` and `merge` share: the forms in which a campaign's result is written. */
#include "api/options/campaign_output.h"

#include <string.h>

#include "base/file.h"
#include "campaign/result/waivers.h"
#include "campaign/waiver_file.h"
#include "report/campaign.h"
#include "report/fmeda.h"

const option report_options[] = {
    {"--csv", "FILE", "write a row for each fault: site, model, class and more", WRITES_FILE},
    {"--html", "FILE", "write the report as one self-contained page", WRITES_FILE},
    {"--fmeda", "FILE", "write the failure rates by module and failure mode, as CSV", WRITES_FILE},
    {"--waivers", "FILE", "faults that you accept, each with its reason; they are reported apart", READS_FILE},
    {"--strict", NULL, "exit with status 1 if a fault is dangerous", 0},
    {"--strict-unwaived", NULL, "exit with status 1 if a dangerous fault has no waiver", 0},
    {0},
};

static bool is_standard_output(const char *path) { return path && strcmp(path, "-") == 0; }

static bool takes_standard_output(report_files files) {
    return is_standard_output(files.csv) || is_standard_output(files.html) || is_standard_output(files.fmeda);
}

report_files args_report_files(const arguments *args) {
    report_files files = {args_output(args, "--csv"), args_output(args, "--html"), args_output(args, "--fmeda")};
    if (takes_standard_output(files) && args_has(args, "--json"))
        fail_at(args->pool, NOWHERE, "--json needs standard output, so --csv, --html and --fmeda need files");
    return files;
}

void args_read_waivers(const arguments *args, campaign_result *r) {
    const char *path = args_value(args, "--waivers");
    if (path && r->header.shards > 1)
        fail_at(args->pool, NOWHERE,
                "waivers are about a whole campaign; give --waivers to 'ftx merge', not to a shard");
    if (path) waivers_read(args->pool, r, path, file_read(args->pool, path));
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
    if (files.fmeda) write_file(p, files.fmeda, report_fmeda_csv, r);
}

report args_campaign_report(const arguments *args, report_files files, const campaign_result *r) {
    report made = report_campaign(args->pool, r, args_has(args, "--strict"), args_has(args, "--json"));
    vec_each (row, &r->rows)
        if (row->class == CLASS_DANGEROUS && !waiver_of(r, row) && args_has(args, "--strict-unwaived"))
            made.status = EXIT_NO;
    if (takes_standard_output(files)) text_truncate(&made.text, 0);
    return made;
}
