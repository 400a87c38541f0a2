/* libftx's checks of circuits in memory, and the verdict of a certificate alone. */
#include <stdio.h>

#include "api/call.h"
#include "base/file.h"
#include "certs/old_bundle.h"
#include "report/results.h"
#include "timed/verification.h"

typedef struct {
    const ftx_circuit *source, *hardened;
    ftx_scheme scheme;
    const ftx_check_options *options;
    const char *certificate;
    ftx_verdict *verdict;
    ftx_diag *account; /* of how the verdict was reached */
    unsigned most_faults;
} verdict_call;

/* Applies the limits to the pool too. */
static masking_request request_of(pool *p, const verdict_call *call) {
    static const fault_kind models[] = {[FTX_SET] = FAULT_SET, [FTX_FLIP] = FAULT_FLIP, [FTX_SEU] = FAULT_SEU};
    ftx_check_options given = call->options ? *call->options : (ftx_check_options){0};
    api_require(p, call->hardened, "the hardened circuit");
    if (call->scheme != FTX_NO_SCHEME) api_require(p, call->source, "the source, which a scheme needs,");
    if ((size_t)given.model >= COUNT_OF(models)) fail_at(p, NOWHERE, "there is no fault model %d", (int)given.model);
    if (given.k > MOST_CYCLES || given.quiet_cycles > MOST_CYCLES)
        fail_at(p, NOWHERE, "k and the quiet cycles may be at most %d", MOST_CYCLES);
    if (call->most_faults > MOST_CYCLES) fail_at(p, NOWHERE, "the limit on faults may be at most %d", MOST_CYCLES);
    file_require_writable(p, given.certificate);
    netlist *hardened = netlist_clone(p, call->hardened->netlist);
    masking_request request = {
        .circuits = {hardened, NULL},
        .terms = {.scheme = api_scheme(p, call->scheme),
                  .faults = {models[given.model], given.k, given.quiet_cycles, .most_faults = call->most_faults},
                  .strike_inputs = given.strike_inputs,
                  .replicas = given.replicas,
                  .exclusions = api_strings(p, given.exclude)},
        .certificate = given.certificate};
    request.terms.clocks = clocks_among_inputs(&request.terms);
    if (call->source) request.circuits = (circuit_pair){netlist_clone(p, call->source->netlist), hardened};
    supervisor *limits = pool_supervisor(p);
    limits->deadline = given.timeout > 0 ? clock_seconds() + given.timeout : 0;
    limits->memory_cap = given.memory;
    limits->jobs = given.jobs;
    return request;
}

static void decide(pool *p, void *argument) {
    static const ftx_verdict verdicts[] = {
        [VERDICT_UNDECIDED] = FTX_UNDECIDED, [VERDICT_MASKED] = FTX_MASKED, [VERDICT_NOT_MASKED] = FTX_NOT_MASKED};
    const verdict_call *call = argument;
    masking_request request = request_of(p, call);
    request.verdict_only = true;
    masking_result result = masking_check(p, &request);
    const char *account = result.answer == VERDICT_UNDECIDED ? result.reason : result.main.found.result.method;
    snprintf(call->account->text, sizeof call->account->text, "%s", account ? account : "");
    *call->verdict = verdicts[result.answer];
}

ftx_status ftx_check(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme chosen,
                     const ftx_check_options *options, ftx_verdict *out, ftx_diag *diag) {
    ftx_diag account = {0};
    *out = FTX_UNDECIDED;
    ftx_status status =
        api_call(decide, &(verdict_call){source, hardened, chosen, options, NULL, out, &account, 0}, diag);
    if (status == FTX_OK && diag) *diag = account;
    return status == FTX_TIMEOUT || status == FTX_NO_MEMORY ? FTX_OK : status;
}

static report explain(pool *p, const void *call) {
    masking_request request = request_of(p, call);
    masking_result result = masking_check(p, &request);
    return report_check(p, &request, &result);
}

ftx_status ftx_check_circuits(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme chosen,
                              const ftx_check_options *options, ftx_result **out, ftx_diag *diag) {
    return ftx_check_few_faults(source, hardened, chosen, options, 0, out, diag);
}

ftx_status ftx_check_few_faults(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme chosen,
                                const ftx_check_options *options, unsigned max_faults, ftx_result **out,
                                ftx_diag *diag) {
    return api_result(explain, &(verdict_call){source, hardened, chosen, options, .most_faults = max_faults}, out,
                      diag);
}

static void require_valid(pool *p, const verdict_call *call, const char *objection) {
    if (objection) fail_at(p, (place){.file = call->certificate}, "the certificate is invalid: %s", objection);
}

static void verify(pool *p, void *argument) {
    const verdict_call *call = argument;
    api_require(p, call->certificate, "the certificate's path");
    opened_certificate opened = certificate_open(p, call->certificate);
    if (opened.is_timed) {
        static const ftx_verdict verdicts[] = {
            [TIMED_UNDECIDED] = FTX_UNDECIDED, [TIMED_HOLDS] = FTX_HOLDS, [TIMED_FAILS] = FTX_FAILS};
        timed_verify_result result = timed_verify(p, &(timed_verify_request){.certificate = opened});
        require_valid(p, call, result.objection);
        *call->verdict = verdicts[result.verdict];
        return;
    }
    bundle b = bundle_validate(p, opened.path);
    require_valid(p, call, b.objection);
    bool is_open = b.manifest.kind && (manifest_shortfall(p, &b.manifest) || (b.is_version_1 && old_bundle_gap(p, &b)));
    *call->verdict = is_open ? FTX_UNDECIDED : FTX_MASKED;
    vec_each (subject, &b.manifest.subjects)
        if (outcome_is_failure(b.manifest.kind, subject->outcome)) *call->verdict = FTX_NOT_MASKED;
    vec_each (part, &b.parts)
        if (!part->claim.masked) *call->verdict = FTX_NOT_MASKED;
}

ftx_status ftx_verify(const char *certificate, ftx_verdict *out, ftx_diag *diag) {
    *out = FTX_UNDECIDED;
    return api_call(verify, &(verdict_call){.certificate = certificate, .verdict = out}, diag);
}
