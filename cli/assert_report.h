#ifndef FTX_CLI_ASSERT_REPORT_H
#define FTX_CLI_ASSERT_REPORT_H
#include "cli/output.h"
#include "properties/report.h"

typedef struct {
    const assertion_report *report;
    int status;
    const char *certificate, *vcd; /* the paths that were asked for, or NULL */
} assert_summary;

text assert_text(pool *p, const assert_summary *s);
json_t *assert_json(const assert_summary *s);

#endif
