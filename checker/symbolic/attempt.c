/* One attempt at a proof by twin runs. Groups of sites are struck in each phase of a steady twin, then in the first
 * cycles after the start; a group that fails is halved and tried again.
 *
 * A repair may be one cycle late, as DTR's is at k = 9. The cells that it leaves wrong are then a brief taint: the
 * groups of that phase are struck once more while those cells hold anything. */
#include "checker/symbolic/attempt.h"

#include <string.h>

#include "base/parallel.h"
#include "certs/certificate.h"
#include "checker/symbolic/evidence.h"
#include "checker/symbolic/groups.h"

/* A fixed number, so that the result does not depend on the number of threads. */
enum { TASKS_PER_ROUND = 64, TASKS_PER_LATER_ROUND = 16, NODES_WORTH_A_THREAD = 3000, SAMPLED_SITES = 128 };

typedef struct {
    uint32_t cycle, group;
    uint32_t repair; /* 0 if it failed */
    text steps;
    u32_vec late; /* the cells that may be wrong at the horizon */
} task;

enum { NO_GROUP = UINT32_MAX };

typedef VEC(task) task_vec;

typedef struct {
    pool *pool;
    const structure *structure;
    const attempt_options *options;
    site_sieve *sieve;
    site_progress *progress;
    grouping *groupings; /* by phase */
    group_vec groups;
    VEC(group_vec) parts; /* by group: those that it was boldly joined from, if any */
    fact_book facts;
    task_vec proved[TWIN_KINDS];
    text runs[TWIN_KINDS];
    uint32_t repair;
    size_t strikes, failed_sites;

    /* The brief taint. It is complete once both twins have been struck, or the steady one has left none. */
    u32_vec late;
    uint32_t late_phase;
    bool late_is_complete, late_has_failed, starts_tainted;

    const twin *twins[TWIN_KINDS], *twin;
    striker **strikers; /* by worker */
    task_vec waiting, round;
    atomic_size_t taken;
} attempt;

static void work_on_round(pool *own, void *context, unsigned worker) {
    attempt *a = context;
    for (size_t i; (i = a->taken++) < a->round.count;) {
        if (!a->strikers[worker]) a->strikers[worker] = striker_new(own, a->structure, a->twin, &a->options->strikes);
        task *t = &a->round.at[i];
        t->steps = (text){.pool = own};
        tainted_run run = {t->cycle, .loose = a->starts_tainted ? a->late : (u32_vec){0}};
        if (t->group != NO_GROUP) run.group = a->groups.at[t->group];
        t->repair = strike_group(a->strikers[worker], &run, a->options->certify ? &t->steps : NULL, &t->late);
    }
}

static void enqueue(attempt *a, uint32_t cycle, u32_vec sites) {
    if (!sites.count) return;
    vec_push(a->pool, &a->waiting, (task){.cycle = cycle, .group = (uint32_t)a->groups.count});
    vec_push(a->pool, &a->groups, sites);
    vec_push(a->pool, &a->parts, (group_vec){0});
}

static uint32_t phase_of(const attempt *a, twin_kind kind, uint32_t cycle) {
    const invariant *inv = a->structure->invariant;
    return (kind == TWIN_STEADY ? cycle : cycle + inv->warmup * (inv->period - 1)) % inv->period;
}

static void count_as_proved(attempt *a, const task *t) {
    vec_each (site, &a->groups.at[t->group]) a->progress->cycles_proved[*site]++;
}

static bool is_late(const attempt *a, const task *t) { return t->repair > a->options->strikes.horizon; }

static void note_late_cells(attempt *a, twin_kind kind, const task *t) {
    uint32_t phase = phase_of(a, kind, t->cycle + a->options->strikes.horizon);
    u32_vec more = u32_without(a->pool, &t->late, &a->late);
    a->late_has_failed |= (a->late.count && phase != a->late_phase) || (more.count && a->late_is_complete);
    a->late_phase = phase;
    u32_append(a->pool, &a->late, more.at, more.count);
    if (more.count) u32_sort(a->late.at, a->late.count);
}

static void log_task(attempt *a, twin_kind kind, const task *t) {
    if (!a->options->certify) return;
    if (t->group == NO_GROUP)
        text_printf(&a->runs[kind], "keep %u 0\n", t->cycle);
    else
        text_printf(&a->runs[kind], "strike %u %u%s\n", t->cycle, t->group, a->starts_tainted ? " 0" : "");
    text_bytes(&a->runs[kind], t->steps.at, t->steps.count);
}

static void accept_task(attempt *a, twin_kind kind, const task *t) {
    log_task(a, kind, t);
    if (is_late(a, t)) note_late_cells(a, kind, t);
    if (a->starts_tainted) return;
    if (!is_late(a, t)) count_as_proved(a, t);
    if (t->repair > a->repair) a->repair = t->repair;
    vec_push(a->pool, &a->proved[kind], *t);
}

static u32_vec without_refuted(attempt *a, const u32_vec *sites) {
    u32_vec rest = {0};
    vec_each (site, sites)
        if (!a->sieve->refuted[*site]) vec_push(a->pool, &rest, *site);
    return rest;
}

static void retry_task(attempt *a, twin_kind kind, const task *t) {
    group_vec parts = a->parts.at[t->group];
    for (size_t i = parts.count; i--;) enqueue(a, t->cycle, without_refuted(a, &parts.at[i]));
    if (parts.count) return;
    if (a->options->whole_groups) {
        a->failed_sites = a->options->patience;
        return;
    }
    u32_vec rest = without_refuted(a, &a->groups.at[t->group]), halves[2] = {rest};
    if (rest.count == a->groups.at[t->group].count && rest.count == 1) {
        a->failed_sites++;
        return;
    }
    if (rest.count > 1) groups_halve(a->pool, &a->groupings[phase_of(a, kind, t->cycle)], &rest, halves);
    enqueue(a, t->cycle, halves[1]);
    enqueue(a, t->cycle, halves[0]);
}

/* A sample gives each group the same weight, since the small ones say most about where the weakness is. */
static void sift_failures(attempt *a, bool single_sites) {
    u32_vec suspects = {0};
    vec_each (t, &a->round) {
        const u32_vec *group = &a->groups.at[t->group];
        if (t->repair || a->parts.at[t->group].count || (group->count == 1) != single_sites) continue;
        size_t taken = single_sites || a->sieve->exhaustive ? group->count : SAMPLED_SITES;
        for (size_t i = 0; i < taken; i++) vec_push(a->pool, &suspects, group->at[i * group->count / taken]);
    }
    if (suspects.count && !a->sieve->finished) a->sieve->sift(a->sieve, &suspects);
    pool_release(suspects.at);
}

static void finish_round(attempt *a, twin_kind kind) {
    vec_each (t, &a->round) {
        if (t->repair) accept_task(a, kind, t);
        if (a->starts_tainted) a->late_has_failed |= t->group == NO_GROUP ? t->repair != 1 : !t->repair;
        pool_release(t->steps.at);
    }
    if (a->starts_tainted) return;
    sift_failures(a, true);
    sift_failures(a, false);
    vec_each (t, &a->round)
        if (!t->repair) retry_task(a, kind, t);
}

static bool should_give_up(const attempt *a) {
    return a->sieve->finished || a->late_has_failed || a->failed_sites >= a->options->patience ||
           a->strikes >= a->options->most_strikes;
}

/* The latest tasks come first, so that a site that fails is reached before the halves multiply. */
static void run_rounds(attempt *a, twin_kind kind) {
    pool *scratch = pool_new(a->pool);
    a->twin = a->twins[kind];
    unsigned jobs = a->structure->problem->net->nodes.count < NODES_WORTH_A_THREAD ? 1 : parallel_jobs(a->pool);
    pool **pools = NEW_ARRAY(scratch, pool *, jobs);
    for (unsigned i = 0; i < jobs; i++) pools[i] = pool_new(scratch);
    a->strikers = NEW_ARRAY(scratch, striker *, jobs);
    for (size_t most = TASKS_PER_ROUND; a->waiting.count && !should_give_up(a); most = TASKS_PER_LATER_ROUND) {
        report_progress(a->pool, "striking groups of sites: %zu done, %zu to go", a->strikes, a->waiting.count);
        for (a->round.count = 0; a->round.count < most && a->waiting.count;)
            vec_push(a->pool, &a->round, vec_pop(&a->waiting));
        a->taken = 0;
        a->strikes += a->round.count;
        parallel_resume(scratch, pools, jobs < a->round.count ? jobs : (unsigned)a->round.count, work_on_round, a);
        finish_round(a, kind);
    }
    pool_free(scratch);
}

/* In each cycle from `first` on in which the brief taint may be there: a run without a fault, and all strikes again. */
static void strike_tainted_cycles(attempt *a, twin_kind kind, uint32_t first, uint32_t end) {
    a->late_is_complete = true;
    if (!a->late.count || should_give_up(a)) return;
    for (uint32_t cycle = first; cycle < end; cycle++) {
        if (phase_of(a, kind, cycle) != a->late_phase) continue;
        vec_push(a->pool, &a->waiting, (task){.cycle = cycle, .group = NO_GROUP});
        vec_each (t, &a->proved[kind])
            if (t->cycle == cycle) vec_push(a->pool, &a->waiting, (task){.cycle = cycle, .group = t->group});
    }
    a->starts_tainted = true;
    run_rounds(a, kind);
}

/* The twin is kept only for the strikes from a brief taint. */
static void strike_twin(attempt *a, twin_kind kind, uint32_t cycles_struck) {
    pool *own = pool_new(a->pool);
    const strike_options *how = &a->options->strikes;
    uint32_t cycles = a->waiting.count ? cycles_struck + how->horizon + how->may_be_late : 1;
    twin_plan plan = {kind, cycles, .certify = a->options->certify};
    const twin *made = a->twins[kind] = twin_new(own, a->structure, plan, &a->facts);
    text_bytes(&a->runs[kind], text_string(&made->steps), made->steps.count);
    run_rounds(a, kind);
    if (a->late.count) return;
    a->late_is_complete = true;
    pool_free(own);
}

/* One strike for a group and those that it leads. */
static void enqueue_led(attempt *a, uint32_t cycle, const grouping *g, size_t leader) {
    group_vec parts = {0};
    u32_vec all = {0};
    for (size_t i = leader; i < g->groups.count && (i == leader || g->leaders.count); i++) {
        if (g->leaders.count && g->leaders.at[i] != leader) continue;
        vec_push(a->pool, &parts, g->groups.at[i]);
        vec_each (site, &g->groups.at[i])
            if (!a->sieve->refuted[*site]) vec_push(a->pool, &all, *site);
    }
    if (parts.count > 1) u32_sort(all.at, all.count);
    enqueue(a, cycle, all);
    if (parts.count > 1 && all.count) vec_last(&a->parts) = parts;
}

/* The first groups are the largest and slowest, and are queued last so as to start first. */
static void enqueue_steady_strikes(attempt *a, uint32_t first_cycle) {
    uint32_t period = a->structure->invariant->period;
    roles cast = roles_find(a->pool, a->structure);
    a->groupings = NEW_ARRAY(a->pool, grouping, period);
    for (uint32_t phase = period; phase--;) {
        a->groupings[phase] = groups_guess(a->pool, a->structure, &cast, phase);
        for (size_t i = a->groupings[phase].groups.count; i--;)
            enqueue_led(a, first_cycle + phase, &a->groupings[phase], i);
    }
}

static void enqueue_early_strikes(attempt *a, uint32_t end) {
    for (size_t i = a->proved[TWIN_STEADY].count; i--;) {
        const task *steady = &a->proved[TWIN_STEADY].at[i];
        for (uint32_t cycle = a->structure->problem->faults.quiet; cycle < end; cycle++)
            if (phase_of(a, TWIN_EARLY, cycle) == phase_of(a, TWIN_STEADY, steady->cycle))
                vec_push(a->pool, &a->waiting, (task){.cycle = cycle, .group = steady->group});
    }
}

/* A group that failed keeps its number, and is written empty. */
static void write_evidence(const attempt *a, text *out) {
    const invariant *inv = a->structure->invariant;
    write_invariant(out, inv, a->options->lead, &a->facts);
    bool *used = NEW_ARRAY(a->pool, bool, a->groups.count);
    for (twin_kind kind = 0; kind < TWIN_KINDS; kind++)
        vec_each (t, &a->proved[kind]) used[t->group] = true;
    for (size_t i = 0; i < a->groups.count; i++)
        write_gaps(out, "group", a->groups.at[i].at, used[i] ? a->groups.at[i].count : 0);
    if (a->late.count)
        write_gaps(out, pool_printf(a->pool, "brief %u", (inv->period - a->late_phase) % inv->period), a->late.at,
                   a->late.count);
    write_runs(out, inv, a->runs);
}

/* A late repair proves nothing unless every site is proved, from the brief taint too. */
static bool proves_all(attempt *a) {
    const netlist *n = a->structure->problem->net;
    if (a->late.count && (a->late_has_failed || a->failed_sites || a->waiting.count || a->sieve->finished))
        return false;
    for (twin_kind kind = 0; kind < TWIN_KINDS; kind++)
        vec_each (t, &a->proved[kind])
            if (is_late(a, t)) count_as_proved(a, t);
    bool all_proved = true;
    for (node_id id = 0; id < netlist_size(n); id++)
        all_proved &= !n->nodes.at[id].site || site_is_proved(a->progress, id);
    return all_proved;
}

bool attempt_strikes(pool *p, const structure *s, const attempt_options *options, site_sieve *sieve,
                     site_progress *progress, check_result *result) {
    const invariant *inv = s->invariant;
    const netlist *n = s->problem->net;
    pool *own = pool_new(p);
    attempt a = {own,
                 s,
                 options,
                 sieve,
                 progress,
                 .facts = {{.pool = own}, {.pool = own}},
                 .runs = {{.pool = own}, {.pool = own}}};
    uint32_t history = options->lead * inv->period, early_end = inv->warmup + history, quiet = s->problem->faults.quiet;
    memset(progress->cycles_proved, 0, n->nodes.count * sizeof *progress->cycles_proved);
    progress->cycles_needed = inv->period + (early_end > quiet ? early_end - quiet : 0);

    enqueue_steady_strikes(&a, history);
    strike_twin(&a, TWIN_STEADY, history + inv->period);
    if (!should_give_up(&a)) {
        enqueue_early_strikes(&a, early_end);
        strike_twin(&a, TWIN_EARLY, early_end);
    }
    strike_tainted_cycles(&a, TWIN_STEADY, history, history + inv->period);
    strike_tainted_cycles(&a, TWIN_EARLY, quiet + 1, early_end);
    bool all_proved = proves_all(&a);
    if (all_proved) {
        size_t strikes = a.proved[TWIN_STEADY].count + a.proved[TWIN_EARLY].count;
        result->repair = a.repair;
        result->method = pool_printf(result->evidence.pool, "an invariant, and %zu strike%s of whole groups of sites",
                                     strikes, plural(strikes));
        if (options->certify) write_evidence(&a, &result->evidence);
    }
    pool_free(own);
    if (all_proved || !a.late.count || sieve->finished) return all_proved;
    attempt_options punctual = *options;
    punctual.strikes.may_be_late = false;
    return attempt_strikes(p, s, &punctual, sieve, progress, result);
}
