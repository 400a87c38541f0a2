/* The whole of a check: makes the contract, has the engines decide it, certifies the verdict, and explains it. */
#include "checker/masking.h"

#include "base/file.h"
#include "certs/verifier.h"
#include "checker/repair.h"
#include "checker/replicas.h"
#include "checker/vacuity.h"
#include "faultsem/excuses.h"
#include "faultsem/start_terms.h"
#include "netlist/macros.h"

typedef struct {
    const masking_request *request;
    masking_result result;
    bool may_cut, has_cut; /* RAM and DSP blocks, for whose models there is a second try */
} masking_work;

static void certify_rest(pool *p, const char *path, masking_result *r) {
    contract rest = r->main.contract;
    rest.excluded = (u32_vec){0};
    u32_append(p, &rest.excluded, r->main.contract.excluded.at, r->main.contract.excluded.count);
    for (node_id id = 0; id < netlist_size(rest.hardened); id++)
        if (r->unprotected.causes[r->main.monitor.hardened_base + id]) vec_push(p, &rest.excluded, id);
    u32_sort(rest.excluded.at, rest.excluded.count);
    certificate_publish(p, path, &(claim){.masked = true, .contract = &rest}, &r->unprotected.evidence);
    r->rest_is_certified = true;
}

static void list_unprotected(pool *p, const masking_request *request, const char *doubt, masking_result *r) {
    const decision *d = &r->main;
    r->unprotected = unprotected_find(p, &d->monitor, &d->found.result.trace, request->rest_certificate && !doubt);
    if (doubt && r->unprotected.complete) warn_at(p, NOWHERE, "at the other sites, %s", doubt);
    r->unprotected.complete &= !doubt;
    if (request->rest_certificate && r->unprotected.complete) certify_rest(p, request->rest_certificate, r);
}

static void explain(pool *p, const masking_request *request, masking_result *r) {
    const decision *d = &r->main;
    check_result *decided = &r->main.found.result;
    if (decided->verdict == VERDICT_MASKED && decided->engine != ENGINE_SYMBOLIC && !has_alarms(&d->contract))
        repair_describe(p, &d->monitor.problem, decided);
    if (decided->verdict != VERDICT_NOT_MASKED) return;
    r->run = counterexample_explain(p, &d->contract, &d->monitor, &decided->trace, d->lost_output);
    if (request->vcd) {
        text drawn = counterexample_draw(p, &d->contract, &d->monitor, &decided->trace);
        file_write(p, request->vcd, drawn.at, drawn.count);
    }
}

static bool leaves_least_k_open(const least_k *found, uint32_t most_k) {
    return most_k && (found->masked ? !least_k_is_exact(found) : found->refuted < most_k);
}

static void conclude(pool *p, uint32_t most_k, masking_result *r) {
    const least_k *found = &r->main.found;
    bool least_k_is_open = leaves_least_k_open(found, most_k);
    r->answer = least_k_is_open ? VERDICT_UNDECIDED : found->result.verdict;
    if (found->result.verdict == VERDICT_UNDECIDED)
        r->reason = found->result.reason;
    else if (least_k_is_open)
        r->reason = pool_printf(p, "%s at k = %u, but the least k is not settled", verdict_names[found->result.verdict],
                                found->k);
}

static verdict verdict_of(const decision *d) { return d->found.result.verdict; }

/* The first is the one that decides: all are masked, or it is one that is not. */
typedef VEC(decision) decision_vec;

static decision_vec decide_claims(pool *p, const contract *c, const check_options *options, uint32_t most_k) {
    contract_vec claims = contract_claims(p, c);
    contract *without_faults = claims.count > 1 ? &claims.at[1] : NULL;
    /* The search for the least k may use up the time, so the claim without faults comes first, and for every k. */
    decision second = {0};
    if (without_faults && most_k) {
        without_faults->faults.k = 1;
        second = contract_decide(p, without_faults, options, 0);
    }
    decision_vec all = {NEW_ARRAY(p, decision, 2), 1, 2};
    all.at[0] = contract_decide(p, claims.at, options, most_k);
    verdict first = verdict_of(all.at);
    if (!without_faults || first == VERDICT_NOT_MASKED || all.at->found.result.stopped) return all;
    if (!most_k) second = contract_decide(p, without_faults, options, 0);
    if (first == VERDICT_MASKED && verdict_of(&second) == VERDICT_MASKED)
        all.at[all.count++] = second;
    else if (first == VERDICT_MASKED || verdict_of(&second) == VERDICT_NOT_MASKED)
        all.at[0] = second;
    return all;
}

static void certify(pool *p, const char *path, decision_vec *all) {
    text bundle = {.pool = p};
    vec_each (d, all) {
        check_result *result = &d->found.result;
        if (result->verdict == VERDICT_NOT_MASKED) {
            result->evidence = (text){.pool = p};
            write_refutation(&result->evidence, &d->contract, &d->monitor, &result->trace);
        }
        claim reached = {.masked = result->verdict == VERDICT_MASKED, .contract = &d->contract};
        if (all->count == 1) {
            certificate_publish(p, path, &reached, &result->evidence);
            return;
        }
        text part = certificate_validated(p, p, &reached, &result->evidence);
        text_bytes(&bundle, part.at, part.count);
    }
    file_write(p, path, bundle.at, bundle.count);
}

/* A value that ftx chose may be what masks the faults, or what makes the circuits differ without any. */
static void require_exactness(pool *p, decision *d) {
    check_result *result = &d->found.result;
    bool stands = result->verdict == VERDICT_UNDECIDED ||
                  (result->verdict == VERDICT_NOT_MASKED && trace_fault_count(&result->trace));
    if (stands || !d->contract.made_up.count) return;
    const char *reason = pool_printf(p, "%s, but only if %s; --exact allows no such choice",
                                     verdict_names[result->verdict], d->contract.made_up.at[0]);
    *result = (check_result){.reason = reason, .inexact = true};
    d->found.masked = d->found.refuted = 0;
}

static void doubt_masking(decision *d, const char *doubt) {
    if (!doubt || verdict_of(d) != VERDICT_MASKED) return;
    d->found.result = (check_result){.reason = doubt, .inexact = true};
    d->found.masked = 0;
}

static circuit_pair read_circuits(pool *p, masking_work *work) {
    const masking_request *request = work->request;
    if (request->circuits.source) return request->circuits;
    circuit_files files = request->files;
    scheme s = request->terms.scheme;
    files.options.cuts_models = work->may_cut && s <= SCHEME_TMR && (files.hardened || !s);
    circuit_pair given = circuits_read_for(p, &files, s);
    work->has_cut = files.options.cuts_models && macros_have_models(given.source);
    return given;
}

static void check(pool *p, void *argument) {
    const masking_request *request = ((masking_work *)argument)->request;
    masking_result *r = &((masking_work *)argument)->result;
    circuit_pair given = read_circuits(p, argument);
    contract c = contract_of_circuits(p, given, request->terms);
    bool own_source = !given.hardened && c.scheme == SCHEME_NONE, exact = request->files.options.exact;
    if (own_source) replicas_must_agree(p, &c);
    if (!contract_site_count(p, &c))
        warn_at(p, NOWHERE, "no site is struck, so the verdict is about runs without faults only");
    assumption_require_keepable(p, &c);
    invariants_require_true(p, &c);
    const char *doubt = alarms_doubt(p, &c);

    check_options options = request->options, wider;
    options.certify = request->certificate || request->rest_certificate;
    if (request->never_waits) options.search_budget = BUDGET_WIDER_CLAIM;
    wider = options;
    bool can_narrow = c.start.resets.count && !exact;
    if (can_narrow) wider.search_budget = request->most_k ? BUDGET_SECOND : BUDGET_WIDER_CLAIM;
    decision_vec all = decide_claims(p, &c, &wider, request->most_k);
    bool is_open = verdict_of(all.at) == VERDICT_UNDECIDED && !all.at->found.result.stopped;
    bool k_is_open = verdict_of(all.at) == VERDICT_MASKED && leaves_least_k_open(&all.at->found, request->most_k) &&
                     !all.at->found.stopped;
    if (can_narrow && (is_open || k_is_open)) {
        contract narrow = contract_after_reset(p, &c, own_source, request->terms);
        assumption_require_keepable(p, &narrow);
        decision_vec instead = decide_claims(p, &narrow, &options, request->most_k);
        /* A difference without faults may come of the start values that the narrower claim chooses. */
        const check_result *result = &instead.at->found.result;
        bool stands = result->verdict != VERDICT_NOT_MASKED || trace_fault_count(&result->trace);
        bool settles_k = result->verdict == VERDICT_MASKED && least_k_is_exact(&instead.at->found);
        if (is_open ? stands : settles_k) all = instead;
    }
    doubt_masking(all.at, doubt);
    if (exact) require_exactness(p, all.at);
    if (((masking_work *)argument)->has_cut && verdict_of(all.at) != VERDICT_MASKED) return;
    if (request->certificate && verdict_of(all.at) != VERDICT_UNDECIDED) certify(p, request->certificate, &all);

    r->main = all.at[0];
    r->later_resets = all.count > 1 && verdict_of(all.at) == VERDICT_MASKED;
    r->sites = contract_site_count(p, &r->main.contract);
    if (!request->verdict_only) explain(p, request, r);
    if (request->all_sites && r->run.faults.count) list_unprotected(p, request, doubt, r);
    if (request->rest_certificate && verdict_of(all.at) == VERDICT_MASKED) certify(p, request->rest_certificate, &all);
    conclude(p, request->most_k, r);
}

masking_result masking_check(pool *p, const masking_request *request) {
    if (request->certificate || request->rest_certificate) verifier_find(p);
    masking_work work = {.request = request, .result.answer = VERDICT_UNDECIDED, .may_cut = true};
    ftx_diag diag;
    ftx_status status = pool_try(p, check, &work, &diag);
    /* A block that is cut out may do more than its model, and lacks the sites that --exclude may name. */
    if (work.has_cut && (status == FTX_OK ? work.result.answer != VERDICT_MASKED : status == FTX_BAD_INPUT)) {
        report_progress(p, "the proof needs the models of the RAM and DSP blocks");
        work = (masking_work){.request = request};
        status = pool_try(p, check, &work, &diag);
    }
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    if (status == FTX_OK) return work.result;
    return (masking_result){.answer = VERDICT_UNDECIDED, .reason = pool_printf(p, "%s", diag.text), .cut_short = true};
}
