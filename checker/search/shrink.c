/* Shortens a failing run by trial: each removal is kept if the run still fails. */
#include "checker/search/shrink.h"

#include <string.h>

/* In evaluations of a node. Faults are dropped whatever that costs. */
enum { POLISH_WORK = 20000000 };

typedef struct {
    pool *kept, *pool;
    const problem *problem;
    trace *best;
    trace trial;
    size_t work;
} shrinker;

static trace *begin_trial(shrinker *s) {
    s->trial.count = 0;
    vec_each (cycle, s->best) vec_push(s->pool, &s->trial, *cycle);
    return &s->trial;
}

static bool keep_if_failing(shrinker *s) {
    pool_poll(s->pool);
    s->work += s->trial.count * s->problem->net->nodes.count;
    size_t cycles = trace_refutes_after(s->pool, s->problem, &s->trial);
    if (!cycles) return false;
    memcpy(s->best->at, s->trial.at, cycles * sizeof *s->trial.at);
    s->best->count = cycles;
    return true;
}

static bool drop_faults(shrinker *s, size_t from, size_t to) {
    trace *t = begin_trial(s);
    bool any = false;
    for (size_t i = from; i < to && i < t->count; i++) {
        any |= t->at[i].site != NO_NODE;
        t->at[i].site = NO_NODE;
        t->at[i].more_sites = (u32_vec){0};
    }
    return any && keep_if_failing(s);
}

static void drop_needless_faults(shrinker *s) {
    drop_faults(s, 0, s->best->count);
    for (size_t span = s->best->count; span > 1 && trace_fault_count(s->best) > 1;) {
        span = (span + 1) / 2;
        for (size_t from = 0; from < s->best->count; from += span) drop_faults(s, from, from + span);
    }
    for (size_t i = 0; i < s->best->count && trace_fault_count(s->best) > 1; i++) drop_faults(s, i, i + 1);
}

static void drop_needless_sites(shrinker *s) {
    for (size_t i = 0; i < s->best->count; i++)
        for (size_t j = cycle_site_count(&s->best->at[i]);
             j-- && i < s->best->count && s->best->at[i].more_sites.count;) {
            cycle_drop_site(s->kept, &begin_trial(s)->at[i], cycle_site(&s->best->at[i], j));
            keep_if_failing(s);
        }
}

static bool drop_cycles(shrinker *s, size_t from, size_t count) {
    trace *t = begin_trial(s);
    /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): the trial is a copy of a trace that has these cycles */
    memmove(t->at + from, t->at + from + count, (t->count - from - count) * sizeof *t->at);
    t->count -= count;
    return keep_if_failing(s);
}

static void drop_needless_cycles(shrinker *s) {
    size_t period = s->problem->period ? s->problem->period : 1;
    for (size_t periods = s->best->count / period; periods; periods /= 2)
        for (size_t from = 0, span = periods * period; from + span < s->best->count && s->work < POLISH_WORK;)
            if (!drop_cycles(s, from, span)) from += span;
}

static void clear_needless_inputs(shrinker *s) {
    for (size_t i = 0; i < s->best->count; i++)
        for (size_t input = 0; input < s->problem->net->inputs.count && s->work < POLISH_WORK; input++) {
            bool *bit = &s->best->at[i].inputs[input];
            if (!*bit) continue;
            *bit = false;
            begin_trial(s);
            *bit = !keep_if_failing(s);
        }
}

static void drop_needless_latchings(shrinker *s) {
    const netlist *n = s->problem->net;
    replay r = replay_start(s->pool, n, s->problem->faults.model);
    vec_each (cycle, s->best) {
        replay_step(&r, cycle);
        size_t kept = 0;
        vec_each (cell, &cycle->latch_1)
            if (r.values[n->nodes.at[*cell].a] == LEVEL_GLITCH) cycle->latch_1.at[kept++] = *cell;
        cycle->latch_1.count = kept;
    }
}

void trace_shrink(pool *p, const problem *q, trace *t) {
    shrinker s = {.kept = p, .pool = pool_new(p), .problem = q, .best = t};
    drop_needless_faults(&s);
    drop_needless_sites(&s);
    s.work = 0;
    drop_needless_cycles(&s);
    clear_needless_inputs(&s);
    drop_needless_latchings(&s);
    pool_free(s.pool);
}
