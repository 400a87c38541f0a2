/* Asks the engines in the order of what matters most, since a limit may end the work: the verdicts, whether they are
 * vacuous, their certificate, and the tightest bounds. */
#include "timed/run.h"

#include "base/file.h"
#include "certs/verifier.h"
#include "timed/certificate/certificate.h"
#include "timed/mvt/mvt.h"
#include "timed/refine/hints.h"
#include "timed/solve/solve.h"

/* Returns NULL, or why a limit stopped the body. */
static const char *within_limits(pool *p, pool *own, void (*body)(pool *, void *), void *argument) {
    ftx_diag diag;
    ftx_status status = pool_try(own, body, argument, &diag);
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    return status ? pool_printf(p, "%s", diag.text) : NULL;
}

typedef struct {
    timed_query query;
    timed_answer answer;
} question;

static void solve(pool *p, void *argument) {
    question *q = argument;
    pool_poll(p);
    q->answer = timed_solve(p, &q->query);
}

static timed_answer ask(pool *p, timed_query manner, const timed_claim *posed) {
    question q = {.query = manner};
    q.query.model = posed->model;
    q.query.goal = posed->goal;
    pool *own = pool_new(p);
    const char *stopped = within_limits(p, own, solve, &q);
    if (!stopped) return q.answer;
    pool_free(own);
    return (timed_answer){.engine = manner.engine, .reason = stopped};
}

/* For what is no verdict: any engine will do, and the answer keeps no run. */
static timed_answer ask_aside(pool *p, const timed_claim *posed) {
    if (!posed->model) return (timed_answer){.verdict = TIMED_HOLDS};
    pool *scratch = pool_new(p);
    timed_answer a = ask(scratch, (timed_query){0}, posed);
    timed_answer kept = {.verdict = a.verdict, .least = a.least, .most = a.most};
    if (a.verdict == TIMED_UNDECIDED) kept.reason = pool_printf(p, "%s", a.reason);
    pool_free(scratch);
    return kept;
}

static void decide(pool *p, const restricted_design *r, timed_query manner, timed_finding *f) {
    u32_vec needed = {0};
    f->verdict = TIMED_HOLDS;
    for (claim_kind kind = 0; kind < CLAIM_KINDS && f->verdict != TIMED_FAILS; kind++) {
        const timed_claim *posed = &f->property->asked.claims[kind];
        if (!posed->model) continue;
        timed_answer *a = &f->answers[kind];
        *a = ask(p, manner, posed);
        if (a->verdict == TIMED_FAILS && timeline_ends_with(p, posed->model, &a->run, r->restrictions.overflowed))
            *a = (timed_answer){
                .engine = a->engine,
                .reason = "the failing run may break a restriction, more of whose triggers overlap than ftx follows"};
        if (a->verdict == TIMED_FAILS) f->failure = timeline_of(p, r->design, posed->model, &a->run);
        if (a->verdict != TIMED_HOLDS) f->verdict = a->verdict, f->reason = a->reason;
        vec_each (id, &a->needed)
            if (*id < r->design->model->constraints.count) vec_push(p, &needed, *id);
    }
    if (f->verdict == TIMED_HOLDS) f->needed = timed_hints_lines(p, r->design->model, needed);
}

static bool holds_aside(pool *p, const timed_claim *posed, timed_result *result) {
    timed_answer a = ask_aside(p, posed);
    if (a.verdict == TIMED_UNDECIDED && supervisor_status(pool_supervisor(p))) result->stopped = a.reason;
    if (a.verdict == TIMED_UNDECIDED)
        warn_at(p, NOWHERE, "whether the properties are vacuous stays open: %s", a.reason);
    return a.verdict == TIMED_HOLDS;
}

/* A --never on a model that nothing narrows is about finite runs alone, so it needs no divergent one. */
static void find_vacuity(pool *p, timed_result *result) {
    const restricted_design *r = &result->problem.restricted;
    bool needs_run = false;
    vec_each (f, &result->findings)
        needs_run |= f->verdict == TIMED_HOLDS && (r->narrowed || f->property->statement->kind == TESLA_ASSERT);
    if (!needs_run) return;
    timed_claim no_run = monitors_no_run(p, r);
    result->no_divergent_run = holds_aside(p, &no_run, result);
    if (result->no_divergent_run)
        warn_at(p, NOWHERE, "the model has no %srun in which time diverges",
                r->narrowed ? "fair and unrestricted " : "");
    vec_each (f, &result->findings) {
        const property_claims *asked = &f->property->asked;
        if (f->verdict != TIMED_HOLDS || result->stopped) continue;
        f->vacuous = result->no_divergent_run && (asked->waits || r->narrowed);
        f->never_triggered = asked->never_triggered.model && holds_aside(p, &asked->never_triggered, result);
        if (f->never_triggered)
            warn_at(p, f->property->statement->where, "the trigger never fires, so any response would hold");
    }
}

static void measure(pool *p, timed_finding *f) {
    const property_claims *asked = &f->property->asked;
    bool may_have_bounds = f->verdict == TIMED_HOLDS || (f->verdict == TIMED_FAILS && asked->is_bounded);
    if (!asked->latency.model || !may_have_bounds || f->never_triggered || f->vacuous) return;
    for (claim_kind kind = 0; f->verdict == TIMED_FAILS && kind < CLAIM_KINDS; kind++) {
        timed_answer a = ask_aside(p, &asked->unbounded[kind]);
        if (a.verdict == TIMED_HOLDS) continue;
        f->unmeasured = a.verdict == TIMED_FAILS ? "none hold, since the response may never come" : a.reason;
        return;
    }
    timed_answer a = ask_aside(p, &asked->latency);
    f->measured = a.verdict == TIMED_HOLDS;
    f->unmeasured = a.reason;
    f->least = a.least;
    f->most = a.most;
}

typedef struct {
    const char *path;
    timed_result *result;
} certification;

static bool has_evidence(const timed_finding *f) {
    bool all = true;
    for (claim_kind kind = 0; kind < CLAIM_KINDS; kind++) {
        if (f->answers[kind].verdict == TIMED_FAILS) return timed_is_certified(&f->answers[kind]);
        all &= !f->property->asked.claims[kind].model || timed_is_certified(&f->answers[kind]);
    }
    return all;
}

static void certify(pool *p, void *argument) {
    const certification *c = argument;
    VEC(timed_part) parts = {0};
    bool any = false;
    vec_each (f, &c->result->findings) {
        any |= has_evidence(f);
        for (claim_kind kind = 0; kind < CLAIM_KINDS; kind++) {
            const timed_claim *posed = &f->property->asked.claims[kind];
            if (posed->model)
                vec_push(
                    p, &parts,
                    (timed_part){timed_part_name(p, f->property, kind), posed->model, &posed->goal, &f->answers[kind]});
        }
    }
    if (!any) return;
    text whole = timed_certificate_text(p, parts.at, parts.count);
    file_draft *draft = file_draft_new(p, c->path, whole.at, whole.count);
    pool_release(whole.at);
    validation checked = verifier_run(p, file_draft_path(draft));
    if (!checked.valid) fail(p, FTX_INTERNAL, "the verifier refused the certificate: %s", checked.reason);
    file_draft_publish(draft);
    c->result->certificate_written = true;
    vec_each (f, &c->result->findings) f->validated = has_evidence(f);
}

static void write_files(pool *p, const timed_request *request, timed_result *result) {
    vec_each (f, &result->findings) {
        if (!request->vcd || result->drawn || f->verdict != TIMED_FAILS) continue;
        text waveform = timeline_vcd(p, &f->failure);
        file_write(p, request->vcd, waveform.at, waveform.count);
        result->drawn = f;
    }
    if (!request->certificate) return;
    pool *scratch = pool_new(p);
    const char *stopped = within_limits(p, scratch, certify, &(certification){request->certificate, result});
    if (stopped) result->stopped = stopped;
    pool_free(scratch);
}

timed_result timed_check_problem(pool *p, const timed_request *request, timed_problem q) {
    timed_result result = {.problem = q};
    timed_query manner = {.engine = request->engine, .certify = request->certificate != NULL};
    if (request->hints) {
        text hints = file_read_text(p, request->hints);
        manner.hinted =
            timed_hints_parse(p, q.restricted.design->model, request->hints, text_string(&hints), hints.count);
        if (manner.engine == TIMED_AUTO) manner.engine = TIMED_REFINE;
        if (manner.engine != TIMED_REFINE) warn_at(p, NOWHERE, "only --engine refine uses hints");
    }
    vec_each (property, &q.properties) vec_push(p, &result.findings, (timed_finding){.property = property});
    vec_each (f, &result.findings) decide(p, &q.restricted, manner, f);
    find_vacuity(p, &result);
    write_files(p, request, &result);
    vec_each (f, &result.findings) measure(p, f);
    return result;
}

timed_result timed_check(pool *p, const timed_request *request) {
    if (request->certificate) verifier_find(p);
    timed_problem q = timed_problem_read(p, &request->sources);
    if (!q.properties.count && !request->emit)
        fail_at(p, NOWHERE,
                "there is nothing to check: give --never, a TESLA file, or a comment that begins 'tesla: assert'");
    if (request->emit) {
        pool *scratch = pool_new(p);
        text written = timed_mvt_text(scratch, monitors_as_signals(scratch, &q.restricted, q.statements));
        file_write(p, request->emit, written.at, written.count);
        pool_free(scratch);
    }
    return timed_check_problem(p, request, q);
}
