/* The whole of a check: makes the contract, has the engines decide it, certifies the verdict, and explains it. */
#include "checker/masking.h"

#include "base/file.h"
#include "certs/verifier.h"
#include "checker/repair.h"
#include "checker/replicas.h"

typedef struct {
    const masking_request *request;
    masking_result result;
} masking_work;

static void explain(pool *p, const masking_request *request, masking_result *r) {
    check_result *decided = &r->found.result;
    if (decided->verdict == VERDICT_MASKED && decided->engine != ENGINE_SYMBOLIC)
        decided->repair = repair_bound(p, &r->monitor.problem);
    if (decided->verdict != VERDICT_NOT_MASKED) return;
    r->run = counterexample_explain(p, &r->contract, &r->monitor, &decided->trace);
    if (request->vcd) {
        text drawn = counterexample_draw(p, &r->contract, &r->monitor, &decided->trace);
        file_write(p, request->vcd, drawn.at, drawn.count);
    }
    if (request->all_sites && r->run.faults.count)
        r->unprotected = unprotected_find(p, &r->monitor.problem, &decided->trace);
}

static void conclude(pool *p, uint32_t most_k, masking_result *r) {
    const least_k *found = &r->found;
    bool least_k_is_open = most_k && (found->masked ? !least_k_is_exact(found) : found->refuted < most_k);
    r->answer = least_k_is_open ? VERDICT_UNDECIDED : found->result.verdict;
    if (found->result.verdict == VERDICT_UNDECIDED)
        r->reason = found->result.reason;
    else if (least_k_is_open)
        r->reason = pool_printf(p, "%s at k = %u, but the least k is not settled", verdict_names[found->result.verdict],
                                found->k);
}

static void check(pool *p, void *argument) {
    const masking_request *request = ((masking_work *)argument)->request;
    masking_result *r = &((masking_work *)argument)->result;
    circuit_pair given = request->circuits.source ? request->circuits : circuits_read_after_reset(p, &request->files);
    r->contract = contract_of_circuits(p, given, request->terms);
    if (!given.hardened && r->contract.scheme == SCHEME_NONE) replicas_must_agree(p, &r->contract);
    r->monitor = monitor_build(p, &r->contract);
    problem *q = &r->monitor.problem;
    r->sites = problem_sites(p, q).count;
    if (!r->sites) warn_at(p, NOWHERE, "no site is struck, so the verdict is about runs without faults only");
    check_options options = request->options;
    options.certify = request->certificate != NULL;
    r->found = request->most_k ? least_k_find(p, q, &options, request->most_k)
                               : (least_k){.k = q->faults.k, .result = check_problem(p, q, &options)};
    r->contract.faults.k = q->faults.k = r->found.k;
    claim reached = {.masked = r->found.result.verdict == VERDICT_MASKED, .contract = &r->contract};
    if (request->certificate && r->found.result.verdict != VERDICT_UNDECIDED)
        certificate_publish(p, request->certificate, &reached, &r->found.result.evidence);
    if (!request->verdict_only) explain(p, request, r);
    conclude(p, request->most_k, r);
}

masking_result masking_check(pool *p, const masking_request *request) {
    if (request->certificate) verifier_find(p);
    masking_work work = {.request = request};
    ftx_diag diag;
    ftx_status status = pool_try(p, check, &work, &diag);
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    if (status == FTX_OK) return work.result;
    return (masking_result){.answer = VERDICT_UNDECIDED, .reason = pool_printf(p, "%s", diag.text), .cut_short = true};
}
