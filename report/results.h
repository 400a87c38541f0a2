#ifndef FTX_REPORT_RESULTS_H
#define FTX_REPORT_RESULTS_H
#include "audit/audit.h"
#include "certs/verify.h"
#include "checker/masking.h"
#include "faultsem/waveform.h"
#include "formats/mapped/mapped.h"
#include "properties/run.h"
#include "report/report.h"

/* The report of each kind of result. A campaign's is in campaign.h. */
report report_check(pool *p, const masking_request *request, const masking_result *result);
report report_verify(pool *p, const verify_request *request, const verify_result *result);
report report_assertions(pool *p, const assertions_request *request, const assertion_results *results);
report report_audit(pool *p, const audit_options *options, const audit_result *result);
report report_simulation(pool *p, const netlist *n, const waveform *columns, const trace *t);
/* What the circuit costs, or with `compare` what each scheme does. With `mapped`, on an iCE40 too. */
report report_cost(pool *p, const netlist *n, bool compare, bool mapped);

/* Parts that several have. What a verdict is about: the faults, the port map, the assumptions, what is not covered. */
/* `later_resets`: a second claim covers them. */
void report_contract(report *r, const contract *c, bool later_resets);
/* The domains and their crossings; in the text, only if there are several. `hardened` may be NULL. */
void report_clocks(report *r, const netlist *source, const netlist *hardened);
json_t *json_cost(pool *p, const netlist *n);
/* The same, and if `is_mapped` what Yosys makes of it. `hardening` says how it was made, and is NULL for a source. */
json_t *json_measured(pool *p, const netlist *n, const char *hardening, bool is_mapped);
/* Each adds a table. Voters are chosen by structure alone, so `transform` may save more. */
void report_variants(report *r, const netlist *source, bool only_tmr, bool mapped);
void report_kept_variants(report *r, const mapped_netlist *m, const netlist *circuit);
/* Of --wrap. Adds to the text only if it has a line already. */
void report_handshake(report *r, scheme s, const string_vec *unprotected);

#endif
