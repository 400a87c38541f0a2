/* A whole campaign, from the user's files to its result and evidence. Each file is hashed, so that the report and the
 * journal say what they were made from. */
#include "campaign/run.h"

#include <string.h>

#include "base/file.h"
#include "campaign/result/json.h"
#include "certs/verifier.h"
#include "checker/vacuity.h"
#include "faultsem/start_terms.h"
#include "netlist/clocks.h"

/* A pipe cannot be read twice, so the circuit that came through it stands in for it. */
static void record_circuit(pool *p, campaign_header *h, const char *path, const netlist *read) {
    bool is_file = file_is_plain(path);
    text bytes = is_file ? file_read(p, path) : circuit_print(p, format_named("lddl"), read);
    vec_push(p, &h->inputs, hashed_file_of(p, path, bytes));
    pool_release(bytes.at);
}

static text read_input(pool *p, campaign_header *h, const char *path) {
    text bytes = file_read(p, path);
    vec_push(p, &h->inputs, hashed_file_of(p, path, bytes));
    return text_decode(bytes, path);
}

static const csv_table *read_table(pool *p, campaign_header *h, const char *path, const contract *c) {
    if (!path) return NULL;
    text bytes = read_input(p, h, path);
    csv_table table = csv_parse(p, path, text_string(&bytes), bytes.count, c->hardened->names);
    return pool_copy(p, &table, 1, sizeof table);
}

static bool wants_certificates(const campaign_request *request) {
    return request->certificate || request->trace || request->traces;
}

campaign_inputs campaign_read(pool *p, const campaign_request *request) {
    contract *c = NEW(p, contract);
    circuit_files files = request->circuits;
    files.options.cuts_models = !files.hardened && request->terms.scheme == SCHEME_TMR;
    *c = contract_of_circuits(p, circuits_read(p, &files), request->terms);
    if (request->options.testbench.timing.within)
        netlist_require_one_clock(p, c->hardened, "--within", "a clock that stands still would miss any deadline");
    assumption_require_keepable(p, c);
    invariants_require_true(p, c);
    campaign_options o = request->options;
    o.header.of_version_1 = files.options.as_version_1;
    o.testbench.timing.quiet = c->faults.quiet;
    record_circuit(p, &o.header, request->circuits.source, c->source);
    if (request->circuits.hardened) record_circuit(p, &o.header, request->circuits.hardened, c->hardened);
    vec_each (path, &request->other_inputs) record_circuit(p, &o.header, *path, c->hardened);
    o.population.list = read_table(p, &o.header, request->faults, c);
    o.population.bridges = read_table(p, &o.header, request->bridges, c);
    o.population.neighbours.table = read_table(p, &o.header, request->neighbours, c);
    if (o.vectors) o.vector_bytes = read_input(p, &o.header, o.vectors);
    rate_table rates = request->rates ? rates_read(p, read_table(p, &o.header, request->rates, c)) : (rate_table){0};
    if (request->rates) o.rates = pool_copy(p, &rates, 1, sizeof rates);
    return (campaign_inputs){c, o};
}

typedef struct {
    const campaign_request *request;
    const contract *then;
    bool alike;
} readings;

static void compare_readings(pool *p, void *argument) {
    readings *r = argument;
    const circuit_files *files = &r->request->circuits;
    if (!file_is_plain(files->source) || (files->hardened && !file_is_plain(files->hardened))) return;
    contract now = contract_of_circuits(p, circuits_read(p, files), r->request->terms);
    r->alike = is_version_1(&now.start) && !now.made_up.count &&
               netlist_equal_but_for_names(now.source, r->then->source) &&
               netlist_equal_but_for_names(now.hardened, r->then->hardened);
}

/* The findings of an old journal are about the circuits as they were read then. */
static campaign_inputs read_for_old_journal(pool *p, const campaign_request *request) {
    campaign_request old = *request;
    old.circuits.options.as_version_1 = true;
    campaign_inputs in = campaign_read(p, &old);
    readings both = {request, in.contract, false};
    ftx_diag refusal;
    pool *scratch = pool_new(p);
    pool_try(scratch, compare_readings, &both, &refusal);
    pool_free(scratch);
    if (both.alike) return in;
    warn_at(p, (place){.file = request->options.journal}, "for this journal, %s; a new journal covers them",
            VERSION_1_LEAVES_OUT);
    contract_make_up(p, in.contract, VERSION_1_LEAVES_OUT);
    return in;
}

typedef struct {
    pool *pool;
    string_vec warnings;
} warning_log;

static void log_warning(void *listener, const ftx_diag *warning) {
    warning_log *log = listener;
    const char *line = warning->line ? pool_printf(log->pool, ":%zu", warning->line) : "";
    const char *words =
        pool_printf(log->pool, "%s%s%s%s", warning->file, line, *warning->file ? ": " : "", warning->text);
    vec_push(log->pool, &log->warnings, as_utf8(log->pool, words));
}

campaign *campaign_open(pool *p, const campaign_request *request) {
    if (wants_certificates(request)) verifier_find(p);
    warning_log *log = pool_copy(p, &(warning_log){.pool = p}, 1, sizeof *log);
    pool_copy_warnings(p, log_warning, log);
    bool resumes_old = request->options.journal && journal_is_version_1(request->options.journal);
    campaign_inputs in = resumes_old ? read_for_old_journal(p, request) : campaign_read(p, request);
    if (request->circuits.options.exact && in.contract->made_up.count)
        in.options.header.inexact = as_utf8(p, in.contract->made_up.at[0]);
    campaign *c = campaign_prepare(p, in.contract, &in.options);
    /* What is said of a damaged journal bears on no figure. */
    pool_copy_warnings(p, NULL, NULL);
    campaign_header *h = &c->result.header;
    h->warnings = log->warnings;
    if (request->options.journal)
        c->journal =
            journal_open(p, request->options.journal, pool_printf(p, "%s %u/%u", h->fingerprint, h->shard, h->shards));
    return c;
}

void campaign_complete(pool *p, campaign *c, const campaign_request *request) {
    if (request->traces) evidence_make_folder(p, request->traces);
    if (request->show && !campaign_choose_shown(p, &c->result, request->show))
        fail_at(p, NOWHERE, "--show '%s' matches no dangerous fault, nor any other of the campaign", request->show);
    pairs_require_options(p, &c->result, &request->pairs);
    campaign_run(p, c);
    campaign_show(p, c, request->show);
    if (c->journal && !c->result.header.stopped) {
        pool *scratch = pool_new(p);
        text line = campaign_to_json(scratch, &c->result, false);
        journal_conclude(scratch, c->journal, &line);
        pool_free(scratch);
    }
    pairs_examine(p, c->classification, &request->pairs, &c->result);
}

campaign_evidence campaign_write_evidence(pool *p, const campaign *c, const campaign_request *request) {
    const campaign_result *r = &c->result;
    const fault_row *shown = r->excerpt.lines.count ? campaign_row(r, r->excerpt.fault) : NULL;
    bool finished = !r->header.stopped, wants_run = request->vcd || request->trace;
    bool all_are_classified = finished && r->header.shards == 1;
    if (request->show && !shown && all_are_classified) {
        const fault_row *named = campaign_choose_shown(p, r, request->show);
        fail_at(p, NOWHERE, "--show '%s' matches no dangerous fault; %s at '%s' is %s", request->show,
                fault_kind_names[named->model], named->site, class_names[named->class]);
    }
    if (!finished && wants_certificates(request))
        warn_at(p, NOWHERE, "the run stopped early, so it writes no certificate");
    if (!shown && wants_run)
        warn_at(p, NOWHERE, "%s, so there is no run to write",
                finished ? "no fault was found dangerous" : "the campaign stopped early");
    campaign_evidence written = {.run = wants_run ? shown : NULL, .run_is_validated = finished && request->trace};
    if (written.run) evidence_export_run(p, c, shown, request->vcd, finished ? request->trace : NULL);
    if (finished && request->traces) evidence_export_runs(p, c, request->traces);
    if (finished && request->certificate) written.proved = evidence_certify(p, c, request->certificate);
    return written;
}
