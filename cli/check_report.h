#ifndef FTX_CLI_CHECK_REPORT_H
#define FTX_CLI_CHECK_REPORT_H
#include "checker/counterexample.h"
#include "checker/least_k.h"
#include "checker/unprotected.h"
#include "cli/claim_report.h"

/* The parts of what `ftx check` prints. */
void report_repair(report *r, uint32_t repair, size_t sites);
void report_counterexample(report *r, const contract *c, const counterexample *s);
void report_undecided(report *r, const monitored *m, const check_result *result);
void report_least_k(report *r, const least_k *found, uint32_t most_k);
void report_unprotected(report *r, const monitored *m, const unprotected_sites *found);

#endif
