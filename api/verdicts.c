/* libftx's verdicts: checking a circuit, and verifying a certificate. */
#include <stdio.h>

#include "api/call.h"
#include "base/file.h"
#include "certs/bundle.h"
#include "certs/verifier.h"
#include "checker/check.h"
#include "checker/replicas.h"
#include "faultsem/monitor.h"
#include "netlist/resets.h"

typedef struct {
    const ftx_circuit *source, *hardened;
    ftx_scheme scheme;
    const ftx_check_options *options;
    const char *certificate;
    ftx_verdict verdict;
    ftx_diag account;
} inquiry;

static netlist *after_reset(pool *p, const ftx_circuit *circuit) {
    return netlist_after_reset(p, netlist_clone(p, circuit->netlist), (hold_options){0});
}

static contract contract_of(pool *p, const inquiry *q) {
    static const fault_kind models[] = {[FTX_SET] = FAULT_SET, [FTX_FLIP] = FAULT_FLIP, [FTX_SEU] = FAULT_SEU};
    const ftx_check_options *given = q->options;
    api_require(p, q->hardened, "the hardened circuit");
    if (q->scheme != FTX_NO_SCHEME) api_require(p, q->source, "the source, which a scheme needs,");
    if ((size_t)given->model >= COUNT_OF(models)) fail_at(p, NOWHERE, "there is no fault model %d", (int)given->model);
    if (given->k > MOST_CYCLES || given->quiet_cycles > MOST_CYCLES)
        fail_at(p, NOWHERE, "k and the quiet cycles may be at most %d", MOST_CYCLES);
    contract_options options = contract_defaults(api_scheme(p, q->scheme));
    options.faults = (fault_rules){models[given->model], given->k ? given->k : options.faults.k, given->quiet_cycles};
    options.strike_inputs = given->strike_inputs;
    options.replicas = given->replicas;
    options.exclusions = api_strings(p, given->exclude);
    return contract_make(p, q->source ? after_reset(p, q->source) : NULL, after_reset(p, q->hardened), &options);
}

static void check(pool *p, void *argument) {
    inquiry *q = argument;
    contract c = contract_of(p, q);
    if (q->certificate) verifier_find(p);
    file_require_writable(p, q->certificate);
    if (!q->source) replicas_must_agree(p, &c);
    monitored m = monitor_build(p, &c);
    check_result result = check_problem(p, &m.problem, &(check_options){.certify = q->certificate != NULL});
    const char *account = result.verdict == VERDICT_UNDECIDED ? result.reason : result.method;
    snprintf(q->account.text, sizeof q->account.text, "%s", account ? account : "");
    if (result.verdict == VERDICT_UNDECIDED) return;
    bool masked = result.verdict == VERDICT_MASKED;
    if (q->certificate)
        certificate_publish(p, q->certificate, &(claim){.masked = masked, .contract = &c}, &result.evidence);
    q->verdict = masked ? FTX_MASKED : FTX_NOT_MASKED;
}

ftx_status ftx_check(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme chosen,
                     const ftx_check_options *options, ftx_verdict *out, ftx_diag *diag) {
    static const ftx_check_options defaults;
    if (!options) options = &defaults;
    inquiry q = {source, hardened, chosen, options, .certificate = options->certificate};
    supervisor limits = {.deadline = options->timeout > 0 ? clock_seconds() + options->timeout : 0,
                         .memory_cap = options->memory,
                         .jobs = options->jobs};
    ftx_status status = api_call(&limits, check, &q, diag);
    if (status == FTX_OK && diag) *diag = q.account;
    *out = q.verdict;
    return status == FTX_TIMEOUT || status == FTX_NO_MEMORY ? FTX_OK : status;
}

static void verify(pool *p, void *argument) {
    inquiry *q = argument;
    api_require(p, q->certificate, "the certificate's path");
    bundle b = bundle_validate(p, q->certificate);
    if (b.objection) fail_at(p, (place){.file = q->certificate}, "the certificate is invalid: %s", b.objection);
    q->verdict = FTX_MASKED;
    vec_each (part, &b.parts)
        if (!part->claim.masked) q->verdict = FTX_NOT_MASKED;
}

ftx_status ftx_verify(const char *certificate, ftx_verdict *out, ftx_diag *diag) {
    inquiry q = {.certificate = certificate};
    ftx_status status = api_call(&(supervisor){0}, verify, &q, diag);
    *out = q.verdict;
    return status;
}
