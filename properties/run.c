/* A run of assertions: decides them in rounds of growing effort, on all threads, then certifies, draws and counts. */
#include "properties/run.h"

#include "base/file.h"
#include "base/parallel.h"
#include "certs/verifier.h"
#include "netlist/resets.h"
#include "properties/certify.h"
#include "properties/coverage.h"
#include "properties/design.h"
#include "properties/endless.h"
#include "properties/failure.h"
#include "properties/induction.h"
#include "properties/unknowns.h"

enum { MOST_START_WARNINGS = 3, CYCLES_TO_OUTLIVE = 32 };

const char *const outcome_names[OUTCOME_COUNT] = {"undecided", "proved",  "false",      "unknown",
                                                  "error",     "covered", "unreachable"};
const char *const decider_names[DECIDE_COUNT] = {"auto", "sweep", "symbolic"};

typedef struct {
    const assert_options *options;
    assertion_results report;
    satisfy_options round;
    atomic_size_t next_result;
    atomic_bool something_is_wrong;
    const char *_Atomic certificate_stopped;
} checker;

/* One step on one assertion. Its results go into `kept`. */
typedef struct {
    checker *checker;
    pool *kept;
    assertion_result *result;
} task;

static void show_failure(task *t, pool *p, const obligation *o, const bool *values, size_t vertices) {
    assertion_failure replayed = failure_replay(t->kept, p, o, values, NULL);
    t->result->witness = pool_copy(t->kept, values, vertices, sizeof *values);
    t->result->failure = replayed;
}

/* No reset is asserted, but where the antecedent drives it. */
static literal resets_are_idle(const obligation *o) {
    literal idle = LITERAL_1;
    vec_each (l, &o->leaves->all) {
        const reset_port *reset = l->kind == LEAF_INPUT ? netlist_reset_at(o->assertion->design, l->position) : NULL;
        if (reset && l->value == l->own) idle = aig_and(o->aig, idle, l->own ^ reset->level);
    }
    return idle;
}

/* A failure that needs no reset says more, and is shown if there is one. Returns whether there is none. */
static bool prefer_run_without_reset(pool *p, const obligation *o, answer *found) {
    literal idle = resets_are_idle(o);
    if (idle == LITERAL_1) return false;
    answer calm = satisfy(p, o, aig_and(o->aig, o->fails, idle), (satisfy_options){.budget = BUDGET_FEW_SECONDS});
    if (calm.kind == ANSWER_FOUND) {
        *found = calm;
        return false;
    }
    bool *values = NEW_ARRAY(p, bool, aig_size(o->aig));
    vec_each (l, &o->leaves->all) values[l->own / 2] = found->values[l->own / 2];
    aig_evaluate(o->aig, values);
    found->values = values;
    return calm.kind == ANSWER_NEVER;
}

/* The failure stands even if the limits cut its diagnosis short. */
static void refute(task *t, pool *p, const obligation *o, answer *found) {
    assertion_result *r = t->result;
    show_failure(t, p, o, found->values, aig_size(o->aig));
    r->outcome = OUTCOME_UNKNOWN;
    bool needs_reset = prefer_run_without_reset(p, o, found);
    size_t vertices = aig_size(o->aig);
    diagnosis d = diagnose(p, o, found->values);
    show_failure(t, p, o, d.values, vertices);
    r->failure.needs_reset = needs_reset;
    r->outcome = d.is_false ? OUTCOME_FALSE : OUTCOME_UNKNOWN;
    vec_each (index, &d.decisive) {
        const aig_leaf *l = &o->leaves->all.at[*index];
        vec_push(t->kept, &r->failure.depends_on,
                 pool_printf(t->kept, "%s is %d", leaf_name(p, l, r->assertion->design), d.values[l->own / 2]));
    }
}

static void find_idle_faults(task *t, pool *p, const obligation *o) {
    for (uint32_t i = 0; i < o->assertion->faults.count; i++) {
        pool *scratch = pool_new(p);
        if (o->latches ? endless_is_never(scratch, o, o->strikes[i])
                       : satisfy(scratch, o, o->strikes[i], AT_A_GLANCE).kind == ANSWER_NEVER)
            vec_push(t->kept, &t->result->idle_faults, i);
        pool_free(scratch);
    }
}

/* A proof for all time says little if its statement is never reached, or if every run soon breaks its antecedent. */
static void look_for_vacuity(task *t, pool *p) {
    assertion_result *r = t->result;
    assertion idle = *r->assertion;
    if (idle.idle && !idle.is_cover) {
        idle.consequent = idle.idle;
        obligation o = obligation_compile(p, &idle);
        r->is_idle = endless_is_never(p, &o, o.fails);
    }
    size_t cycles = (size_t)r->assertion->cycles + CYCLES_TO_OUTLIVE;
    if (!r->assertion->antecedent->open || cycles > LONGEST_ASSERTION) return;
    assertion *longer = endless_prefix(p, r->assertion, cycles);
    longer->consequent = longer->antecedent;
    obligation o = obligation_compile(p, longer);
    if (satisfy(p, &o, o.admitted, AT_A_GLANCE).kind == ANSWER_NEVER) r->dies_within = (uint32_t)cycles;
}

static void keep_evidence(task *t, const text *evidence) {
    t->result->evidence = (text){.pool = t->kept};
    text_bytes(&t->result->evidence, evidence->at, evidence->count);
}

static void decide_endless(task *t, pool *p) {
    assertion_result *r = t->result;
    bool is_cover = r->assertion->is_cover;
    obligation o = obligation_compile(p, r->assertion);
    endless_verdict v = endless_decide(t->kept, p, &o, t->checker->options, t->checker->round.budget);
    r->method = pool_printf(t->kept, "%s", v.result.verdict == VERDICT_UNDECIDED ? v.result.reason : v.result.method);
    keep_evidence(t, &v.result.evidence);
    r->prefix = v.prefix.assertion;
    if (v.result.verdict == VERDICT_NOT_MASKED && is_cover) {
        show_failure(t, p, &v.prefix, v.values, aig_size(v.prefix.aig));
        r->outcome = OUTCOME_COVERED;
    } else if (v.result.verdict == VERDICT_NOT_MASKED) {
        refute(t, p, &v.prefix, &(answer){ANSWER_FOUND, .values = v.values});
    } else if (v.result.verdict == VERDICT_MASKED) {
        r->outcome = is_cover ? OUTCOME_UNREACHABLE : OUTCOME_PROVED;
        find_idle_faults(t, p, &o);
        look_for_vacuity(t, p);
    }
}

static void decide(pool *p, void *argument) {
    task *t = argument;
    assertion_result *r = t->result;
    const assertion *a = r->assertion;
    satisfy_options limits = t->checker->round;
    pool_poll(p);
    report_progress(p, "%s", a->name);
    obligation o = obligation_compile(p, a->is_endless ? endless_prefix(p, a, a->cycles) : a);
    answer admitted = r->can_hold ? (answer){.kind = ANSWER_FOUND} : satisfy(p, &o, o.admitted, limits);
    if (admitted.kind == ANSWER_NEVER && a->is_own)
        fail_at(p, a->where, "the design's assumptions cannot hold, so '%s' says nothing", a->name);
    if (admitted.kind == ANSWER_NEVER)
        fail_at(p, a->where, "the antecedent of '%s' cannot hold%s, so the assertion says nothing%s", a->name,
                a->faults.count ? " with its faults" : "",
                a->design->held.count ? "; note that --reset-once and --tie hold their ports" : "");
    r->can_hold = admitted.kind == ANSWER_FOUND;
    if (a->is_endless && r->can_hold) {
        decide_endless(t, p);
        return;
    }
    limits.engine = t->checker->options->engine;
    limits.certify = t->checker->options->certify;
    answer failing = r->can_hold ? satisfy(p, &o, o.fails, limits) : admitted;
    r->method = pool_printf(t->kept, "%s", failing.method);
    r->swept = failing.swept;
    if (failing.kind == ANSWER_FOUND) refute(t, p, &o, &failing);
    if (failing.kind != ANSWER_NEVER) return;
    keep_evidence(t, &failing.evidence);
    r->outcome = OUTCOME_PROVED;
    find_idle_faults(t, p, &o);
}

static void count(pool *p, void *argument) {
    task *t = argument;
    if (t->result->assertion->is_endless) {
        t->result->coverage.reason = "it has no last cycle; give one with 'over N cycles'";
        return;
    }
    obligation o = obligation_compile(p, t->result->assertion);
    t->result->coverage = coverage_count(t->kept, p, &o, t->result->outcome == OUTCOME_PROVED);
}

static void draw(pool *p, void *argument) {
    task *t = argument;
    obligation o = obligation_compile(p, t->result->prefix ? t->result->prefix : t->result->assertion);
    failure_replay(p, p, &o, t->result->witness, &t->checker->report.vcd);
}

static void certify(pool *p, void *argument) {
    task *t = argument;
    t->result->certificate = assertion_certificate(t->kept, p, &t->checker->report, t->result);
}

/* Runs a step in a pool of its own. Returns NULL, or why it stopped. Bad input is put in *error, or passed on if that
 * is NULL. */
static const char *within_limits(void (*step)(pool *, void *), task t, ftx_diag **error) {
    pool *scratch = pool_new(t.kept);
    ftx_diag diag;
    ftx_status status = pool_try(scratch, step, &t, &diag);
    pool_free(scratch);
    if (status == FTX_INTERNAL || (status == FTX_BAD_INPUT && !error)) fail_again(t.kept, status, &diag);
    if (status == FTX_BAD_INPUT) *error = pool_copy(t.kept, &diag, 1, sizeof diag);
    return status ? pool_printf(t.kept, "%s", diag.text) : NULL;
}

static void decide_some(pool *own, void *context, unsigned worker) {
    (void)worker;
    checker *c = context;
    for (size_t i; (i = c->next_result++) < c->report.results.count;) {
        assertion_result *r = &c->report.results.at[i];
        if (r->outcome != OUTCOME_UNDECIDED || (c->round.on_all_cores && !r->swept)) continue;
        if (c->round.budget != BUDGET_GLANCE && c->something_is_wrong && !c->options->persist) {
            r->method = "put off, since another assertion fails; --all goes on";
            continue;
        }
        const char *stopped = within_limits(decide, (task){c, own, r}, &r->error);
        if (r->error) r->outcome = OUTCOME_ERROR;
        if (stopped && !is_verdict(r->outcome)) r->method = stopped;
        if (r->error || is_failure(r->outcome)) c->something_is_wrong = true;
    }
}

static void certify_some(pool *own, void *context, unsigned worker) {
    (void)worker;
    checker *c = context;
    for (size_t i; (i = c->next_result++) < c->report.results.count;) {
        assertion_result *r = &c->report.results.at[i];
        const char *stopped = is_verdict(r->outcome) ? within_limits(certify, (task){c, own, r}, NULL) : NULL;
        if (stopped) c->certificate_stopped = stopped;
    }
}

static void share_out(pool *p, checker *c, void (*work)(pool *, void *, unsigned), unsigned jobs) {
    c->next_result = 0;
    parallel_run(p, c->report.results.count < jobs ? (unsigned)c->report.results.count : jobs, work, c);
}

static void go_round(pool *p, checker *c, satisfy_options limits) {
    c->round = limits;
    share_out(p, c, decide_some, limits.on_all_cores ? 1 : parallel_jobs(p));
}

static void require_exactness(pool *p, assertion_result *r) {
    if (r->outcome != OUTCOME_PROVED && r->outcome != OUTCOME_COVERED) return;
    string_vec chosen = design_made_up(p, r->assertion->design, r->assertion->from_reset);
    if (!chosen.count) return;
    r->outcome = OUTCOME_UNDECIDED;
    r->method = pool_printf(p, "it holds, but only if %s; --exact allows no such choice", chosen.at[0]);
}

assertion_results assertions_check(pool *p, assertion_vec assertions, const assert_options *options) {
    bool from_reset = false, may_not_end = pool_supervisor(p)->deadline > 0;
    vec_each (a, &assertions) {
        from_reset |= a->from_reset;
        may_not_end |= a->is_endless;
    }
    checker c = {options,
                 .report = {.vcd.pool = p, .assumptions = design_assumptions(p, assertions.at[0].design, from_reset)}};
    vec_each (a, &assertions) vec_push(p, &c.report.results, (assertion_result){.assertion = a});
    /* Failures are mostly found at a glance, and should not wait for long proofs; nor should short proofs, if time is
     * limited. */
    go_round(p, &c, AT_A_GLANCE);
    if (may_not_end && assertions.count > parallel_jobs(p))
        go_round(p, &c, (satisfy_options){.budget = BUDGET_FEW_SECONDS});
    go_round(p, &c, (satisfy_options){.budget = BUDGET_UNLIMITED});
    go_round(p, &c, (satisfy_options){.on_all_cores = true});

    task first_failure = {&c, p, NULL};
    vec_each (r, &c.report.results) {
        if (options->exact) require_exactness(p, r);
        c.report.totals[r->outcome]++;
        r->swept &= r->outcome != OUTCOME_UNDECIDED;
        bool displaces_cover = first_failure.result && is_failure(r->outcome) && c.report.shown->is_cover;
        if (!has_run(r->outcome) || (first_failure.result && !displaces_cover)) continue;
        first_failure.result = r;
        c.report.shown = r->assertion;
    }
    if (options->waveform && first_failure.result) c.report.vcd_stopped = within_limits(draw, first_failure, NULL);
    if (options->certify && !c.report.totals[OUTCOME_ERROR]) share_out(p, &c, certify_some, parallel_jobs(p));
    c.report.certificate_stopped = c.certificate_stopped;
    vec_each (r, &c.report.results) {
        if (!options->count || !is_verdict(r->outcome)) continue;
        const char *stopped = within_limits(count, (task){&c, p, r}, NULL);
        if (stopped) r->coverage.reason = stopped;
    }
    return c.report;
}

static void diagnose_results(pool *p, const assertion_results *all, bool start_zero) {
    const netlist *design = all->results.at[0].assertion->design;
    bool from_reset = false;
    vec_each (r, &all->results) from_reset |= r->assertion->from_reset;
    for (size_t i = 0; from_reset && !start_zero && i < design->start_assumptions.count && i < MOST_START_WARNINGS; i++)
        warn_at(p, NOWHERE, "from reset, %s", design->assumptions.at[design->start_assumptions.at[i]]);
    vec_each (r, &all->results) {
        if (r->error && pool_supervisor(p)->on_error) pool_supervisor(p)->on_error(r->error);
        vec_each (idle, &r->idle_faults)
            warn_at(p, r->assertion->faults.at[*idle]->where, "this fault never acts in '%s'", r->assertion->name);
        if (r->is_idle) warn_at(p, r->assertion->where, "no run reaches '%s'", r->assertion->name);
        if (r->dies_within)
            warn_at(p, r->assertion->where, "no run keeps what '%s' assumes for %u cycles", r->assertion->name,
                    r->dies_within);
    }
}

assertion_results assertions_run(pool *p, assertions_request request) {
    request.options.waveform = request.vcd != NULL;
    request.options.certify = request.certificate != NULL;
    request.options.exact = request.design.options.exact;
    if (request.certificate) verifier_find(p);
    text properties = request.properties ? file_read_text(p, request.properties) : (text){0};
    assertion_vec assertions = assertions_read(p, request.design, request.properties, &properties);
    assertion_results all = assertions_check(p, assertions_select(p, assertions, request.only), &request.options);
    if (all.vcd.count) file_write(p, request.vcd, all.vcd.at, all.vcd.count);
    if (request.certificate) assertions_write_bundle(p, request.certificate, &all, request.recorded);
    diagnose_results(p, &all, request.design.options.start_zero);
    return all;
}
