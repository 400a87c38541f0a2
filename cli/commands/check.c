#include <string.h>

#include "base/file.h"
#include "certs/verifier.h"
#include "checker/repair.h"
#include "checker/replicas.h"
#include "cli/check_report.h"
#include "cli/circuit_io.h"
#include "cli/contract_args.h"

enum { DEFAULT_MOST_K = 64 };

static const option check_option_table[] = {
    {"--least-k", NULL, "find the smallest k that is masked", false},
    {"--max-k", "K", "the largest k that --least-k tries (default: 64)", false},
    {"--all", NULL, "if it is not masked, list every unprotected site", false},
    {"--engine", "auto|enumerate|symbolic|search", "how to decide (default: auto)", false},
    {"--cert", "FILE", "write a certificate, once the verifier has accepted it", false},
    {"--vcd", "FILE", "if it is not masked, draw the failing run beside the fault-free one", false},
    {0},
};

typedef struct {
    const arguments *args;
    const char *certificate, *drawing;
    check_options options;
    uint32_t most_k;
    report report;
    int exit_status;
} inquiry;

static void report_verdict(report *r, verdict v, const char *reason) {
    text_printf(&r->text, "%s%s%s\n", verdict_names[v], reason ? ": " : "", reason ? reason : "");
    json_object_set_new(r->json, "verdict", json_string(verdict_names[v]));
    if (reason) json_object_set_new(r->json, "reason", json_text(reason));
}

static void report_evidence(report *r, const check_result *result, const char *certificate) {
    report_label(r, "engine");
    text_printf(&r->text, "%s: %s\n", engine_names[result->engine], result->method);
    report_label(r, "validated");
    text_put(&r->text, certificate ? "yes, by ftx-verifier; the certificate is "
                                   : "no (--cert FILE has the Coq-extracted verifier validate this)");
    if (certificate) text_printable(&r->text, certificate);
    text_char(&r->text, '\n');
    json_object_update_new(r->json, json_pack("{ss ss sb so}", "engine", engine_names[result->engine], "method",
                                              result->method, "validated", certificate != NULL, "certificate",
                                              certificate ? json_text(certificate) : json_null()));
}

/* `check --tmr design.v` is easily taken for a check of a design that has TMR already. */
static void report_subject(report *r, const arguments *args, scheme chosen) {
    bool hardened_here = chosen != SCHEME_NONE && args->operands.count == 1;
    json_object_set_new(r->json, "hardened_by_check", json_boolean(hardened_here));
    if (!hardened_here) return;
    report_label(r, "circuit");
    text_printf(&r->text, "what 'ftx transform --%s' makes of ", schemes[chosen].name);
    text_printable(&r->text, args->operands.at[0]);
    text_put(&r->text, ", not that file itself\n");
}

static void explain_failure(inquiry *s, const contract *c, const monitored *m, const trace *t) {
    pool *p = s->args->pool;
    counterexample told = counterexample_explain(p, c, m, t);
    report_counterexample(&s->report, c, &told);
    if (s->drawing) {
        text drawn = counterexample_draw(p, c, m, t);
        file_write(p, s->drawing, drawn.at, drawn.count);
    }
    if (!args_has(s->args, "--all") || !told.faults.count) return;
    unprotected_sites found = unprotected_find(p, &m->problem, t);
    report_unprotected(&s->report, m, &found);
}

static void check_and_report(pool *p, void *argument) {
    static const int statuses[VERDICT_COUNT] = {EXIT_UNDECIDED, EXIT_YES, EXIT_NO};
    inquiry *s = argument;
    const arguments *args = s->args;
    contract c = args_contract(args, args->operands.at, args->operands.count);
    if (args->operands.count == 1 && c.scheme == SCHEME_NONE) replicas_must_agree(p, &c);
    monitored m = monitor_build(p, &c);
    if (!problem_sites(p, &m.problem).count)
        warn_at(p, NOWHERE, "no site is struck, so the verdict is about runs without faults only");
    least_k found = s->most_k ? least_k_find(p, &m.problem, &s->options, s->most_k)
                              : (least_k){.k = c.faults.k, .result = check_problem(p, &m.problem, &s->options)};
    const check_result *result = &found.result;
    c.faults.k = m.problem.faults.k = found.k;
    bool decided = result->verdict != VERDICT_UNDECIDED;
    if (s->certificate && decided)
        certificate_publish(p, s->certificate, &(claim){.masked = result->verdict == VERDICT_MASKED, .contract = &c},
                            &result->evidence);

    report *r = &s->report;
    bool least_k_is_open = s->most_k && (found.masked ? !least_k_is_exact(&found) : found.refuted < s->most_k);
    verdict answer = least_k_is_open ? VERDICT_UNDECIDED : result->verdict;
    const char *reason = !decided ? result->reason : NULL;
    if (decided && least_k_is_open)
        reason =
            pool_printf(p, "%s at k = %u, but the least k is not settled", verdict_names[result->verdict], found.k);
    report_verdict(r, answer, reason);
    if (s->most_k) report_least_k(r, &found, s->most_k);
    if (result->verdict == VERDICT_MASKED)
        report_repair(r, result->engine == ENGINE_SYMBOLIC ? result->repair : repair_bound(p, &m.problem),
                      problem_sites(p, &m.problem).count);
    if (result->verdict == VERDICT_NOT_MASKED) explain_failure(s, &c, &m, &result->trace);
    if (!decided) report_undecided(r, &m, result);
    report_subject(r, args, c.scheme);
    report_contract(r, &c);
    if (decided) report_evidence(r, result, s->certificate);
    s->exit_status = statuses[answer];
}

static int run_check(pool *p, const arguments *args) {
    inquiry s = {args, args_output(args, "--cert"), args_output(args, "--vcd"), .report = report_new(p)};
    s.options =
        (check_options){.engine = (engine)args_choice(args, "--engine", engine_names, ENGINE_COUNT, ENGINE_AUTO),
                        .certify = s.certificate != NULL};
    if (args_has(args, "--max-k") && !args_has(args, "--least-k")) fail_at(p, NOWHERE, "--max-k needs --least-k");
    if (args_has(args, "--least-k")) s.most_k = (uint32_t)args_number(args, "--max-k", 1, MOST_CYCLES, DEFAULT_MOST_K);
    if (s.drawing && strcmp(s.drawing, "-") == 0)
        fail_at(p, NOWHERE, "--vcd needs a file: standard output has the verdict");
    if (s.certificate && strcmp(s.certificate, "-") == 0)
        fail_at(p, NOWHERE, "--cert needs a file: standard output has the verdict");
    if (s.most_k && args_has(args, "-k")) warn_at(p, NOWHERE, "--least-k ignores -k; --max-k bounds its search");
    if (s.certificate) verifier_find(p);
    ftx_diag diag;
    ftx_status status = pool_try(p, check_and_report, &s, &diag);
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    if (status != FTX_OK) {
        s.report = report_new(p);
        report_verdict(&s.report, VERDICT_UNDECIDED, diag.text);
        s.exit_status = EXIT_UNDECIDED;
    }
    report_print(&s.report, args_has(args, "--json"));
    return s.exit_status;
}

const command command_check = {
    "check",
    "SOURCE [HARDENED]",
    "prove that a circuit masks its faults, or show a run where it does not",
    "With a scheme and one file, the file is hardened first. With no scheme and one file, the circuit is held against\n"
    "its own fault-free run.\n\n"
    "  ftx check --tmr design.v hardened.json --reset rst_n=0 --cert design.cert\n",
    1,
    2,
    {scheme_options, fault_options, contract_option_table, check_option_table, input_options, limit_options},
    run_check,
};
