#ifndef FTX_CLI_CLAIM_REPORT_H
#define FTX_CLI_CLAIM_REPORT_H
#include "cli/output.h"
#include "faultsem/contract.h"

/* One result, built as text and as JSON at once so that the two cannot drift apart. */
typedef struct {
    pool *pool;
    text text;
    json_t *json;
} report;

report report_new(pool *p);
void report_print(report *r, bool as_json);
/* Begins a line of the text with its label, which may be "". */
void report_label(report *r, const char *label);
/* Names on one line, cut short in the text if there are many. Returns them all as JSON. */
json_t *report_names(report *r, const netlist *n, const u32_vec *nodes, node_id offset, size_t most);

void report_fault_rules(report *r, const fault_rules *faults, size_t sites);
void report_assumptions(report *r, const string_vec *assumptions);
/* What a verdict is about: the faults, the port map, the assumptions and what is not covered. */
void report_contract(report *r, const contract *c);

#endif
