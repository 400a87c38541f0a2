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
    s->best->count = cycles;
    vec_each (cycle, &s->trial)
        if (cycle < s->trial.at + cycles) s->best->at[cycle - s->trial.at] = *cycle;
    return true;
}

/* The cycles of a run from its first fault on, as a run of a problem that starts there. Those before are the same in
 * every trial, and a deep run has little else. */
typedef struct {
    shrinker shrinker;
    netlist *net;
    replay before;
} faulty_part;

static void skip_to_first_fault(faulty_part *f) {
    trace *rest = f->shrinker.best;
    for (; rest->count > 1 && rest->at->site == NO_NODE; rest->at++, rest->count--) replay_step(&f->before, rest->at);
    for (size_t i = 0; i < f->net->cells.count; i++) f->net->nodes.at[f->net->cells.at[i]].start = f->before.state[i];
}

static size_t struck_cycles(const trace *t) {
    size_t count = 0;
    vec_each (cycle, t) count += cycle->site != NO_NODE;
    return count;
}

/* `first` counts the cycles that have a fault. */
static bool drop_faults(faulty_part *f, size_t first, size_t count) {
    skip_to_first_fault(f);
    size_t passed = 0;
    trace *t = begin_trial(&f->shrinker);
    vec_each (cycle, t) {
        if (cycle->site == NO_NODE || passed++ < first || passed > first + count) continue;
        cycle->site = NO_NODE;
        cycle->more_sites = (u32_vec){0};
    }
    return keep_if_failing(&f->shrinker);
}

static void drop_needless_faults(shrinker *s) {
    trace rest = *s->best;
    problem later = *s->problem;
    faulty_part f = {{s->kept, s->pool, &later, .best = &rest},
                     netlist_copy(s->pool, later.net),
                     replay_start(s->pool, later.net, later.faults.model)};
    later.net = f.net;
    later.faults.quiet = 0;
    for (size_t span = struck_cycles(&rest); span; span = span > 1 ? (span + 1) / 2 : 0)
        for (size_t first = 0; first < struck_cycles(&rest);)
            if (!drop_faults(&f, first, span)) first += span;
    s->best->count = (size_t)(rest.at - s->best->at) + rest.count;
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
