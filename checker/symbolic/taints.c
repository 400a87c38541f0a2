/* Follows an upset that is not repaired at once. The cells that it has made wrong get new variables, and one cycle
 * beside the twin shows which cells may be wrong next. When that adds none, the set is a taint: by induction, the upset
 * never leaves it. The same cycle with one clock's tick at 1 shows which cells that clock repairs. */
#include "checker/symbolic/taints.h"

#include "certs/certificate.h"
#include "checker/symbolic/evidence.h"

typedef struct ticking {
    const twin *twin;
    striker *striker;
} ticking;

static const problem *problem_of(const taint_prover *t) { return t->structure->problem; }

static node_id tick_node(const problem *q, uint32_t clock) { return q->net->inputs.at[q->ticks.at[clock]]; }

bool allows_another_fault(const problem *q, uint32_t faults) {
    return !q->faults.most_faults || faults < q->faults.most_faults;
}

/* Without ticks, what is repaired before the next fault is best left out of the taint. With them, ranks do that. */
uint32_t strike_length(const taint_prover *t, uint32_t faults) {
    return !problem_of(t)->ticks.count && allows_another_fault(problem_of(t), faults) ? t->options.horizon : 1;
}

taint_prover *taint_prover_new(pool *p, const structure *s, const strike_options *options, bool certify) {
    taint_prover *t = NEW(p, taint_prover);
    *t = (taint_prover){p, s, *options, certify, .facts = {{.pool = p}, {.pool = p}}};
    vec_push(p, &t->phases, (phase){TWIN_STEADY, 0});
    for (uint32_t cycle = s->problem->faults.quiet; cycle < s->invariant->warmup; cycle++)
        vec_push(p, &t->phases, (phase){TWIN_EARLY, cycle});
    for (twin_kind kind = 0; kind < TWIN_KINDS; kind++) {
        uint32_t cycles = 0;
        vec_each (at, &t->phases)
            if (at->kind == kind) cycles = at->cycle + strike_length(t, 1);
        t->twins[kind] = twin_new(p, s, (twin_plan){kind, cycles, .leaves_last = true, .certify = certify}, &t->facts);
        if (cycles) t->strikers[kind] = striker_new(p, s, t->twins[kind], options);
    }
    t->tickings = NEW_ARRAY(p, ticking, t->phases.count * s->problem->ticks.count);
    return t;
}

static size_t ticking_at(const taint_prover *t, size_t phase_number, uint32_t clock) {
    return phase_number * problem_of(t)->ticks.count + clock;
}

static striker *ticking_striker(taint_prover *t, size_t phase_number, uint32_t clock) {
    ticking *own = &t->tickings[ticking_at(t, phase_number, clock)];
    if (own->striker) return own->striker;
    phase at = t->phases.at[phase_number];
    own->twin = twin_ticking(t->pool, t->twins[at.kind], at.cycle, tick_node(problem_of(t), clock), &t->facts);
    return own->striker = striker_new(t->pool, t->structure, own->twin, &t->options);
}

text *taint_logs(pool *p, const taint_prover *t) {
    text *logs = NEW_ARRAY(p, text, t->phases.count);
    for (size_t i = 0; i < t->phases.count; i++) logs[i].pool = p;
    return logs;
}

enum { ANY_TICKS = UINT32_MAX };

/* Adds to *wrong the cells that may differ after the run, in any phase. The clock ticks, unless it is ANY_TICKS. */
static bool run_phases(pool *p, taint_prover *t, tainted_run run, uint32_t clock, text *logs, u32_vec *wrong) {
    for (size_t i = 0; i < t->phases.count; i++) {
        phase at = t->phases.at[i];
        striker *s = clock == ANY_TICKS ? t->strikers[at.kind] : ticking_striker(t, i, clock);
        run.cycle = clock == ANY_TICKS ? at.cycle : 0;
        t->cycles_run += run.length;
        text_truncate(&logs[i], 0);
        if (!strike_tainted(s, &run, t->certify ? &logs[i] : NULL)) return false;
        u32_vec before = *wrong;
        *wrong = striker_wrong_cells(p, s, &run, &before);
        pool_release(before.at);
    }
    return true;
}

bool taint_strike(pool *p, taint_prover *t, const taint *before, const u32_vec *group, text *logs, u32_vec *wrong) {
    tainted_run run = {.length = strike_length(t, 1 + (before ? before->faults : 0)), .group = *group};
    if (before) run.loose = before->lasting;
    *wrong = (u32_vec){0};
    return run_phases(p, t, run, ANY_TICKS, logs, wrong);
}

static u32_vec copy_of(pool *p, const u32_vec *cells) {
    u32_vec copy = {0};
    u32_append(p, &copy, cells->at, cells->count);
    return copy;
}

/* The logs are left with the runs that added nothing. */
static bool close_cells(pool *p, taint_prover *t, u32_vec *cells, text *logs) {
    for (;;) {
        u32_vec grown = copy_of(p, cells);
        bool is_safe = run_phases(p, t, (tainted_run){.length = 1, .loose = *cells}, ANY_TICKS, logs, &grown);
        bool is_closed = grown.count == cells->count;
        pool_release(cells->at);
        *cells = grown;
        if (!is_safe || is_closed) return is_safe;
    }
}

static void note_keeps(const taint_prover *t, taint *x, const rank *r, const text *logs) {
    for (size_t i = 0; i < t->phases.count && t->certify; i++) {
        text *out = &x->keeps[t->phases.at[i].kind];
        text_printf(out, "keep %u %u", t->phases.at[i].cycle, x->number);
        if (r) text_printf(out, " %u %u", tick_node(problem_of(t), r->clock), r->level);
        text_char(out, '\n');
        text_append(out, &logs[i]);
        text_put(out, "agree\n");
    }
}

static void note_fades(const taint_prover *t, taint *x, const rank *r, const text *logs) {
    for (size_t i = 0; i < t->phases.count && t->certify; i++) {
        text *out = &x->fades[ticking_at(t, i, r->clock)];
        text_printf(out, "fade %u %u\n", x->number, r->level);
        text_append(out, &logs[i]);
        text_put(out, "agree\n");
    }
}

/* The clocks may tick in any order, so the cells that another clock repairs count as wrong throughout. */
static void rank_by_clock(pool *p, taint_prover *t, taint *x, uint32_t clock) {
    text *fades = taint_logs(p, t), *keeps = taint_logs(p, t);
    u32_vec before = x->cells, of_others = u32_without(p, &x->cells, &x->lasting);
    for (uint32_t ticks = 1; ticks < problem_of(t)->faults.k && x->lasting.count; ticks++) {
        u32_vec after = copy_of(p, &of_others);
        if (!run_phases(p, t, (tainted_run){.length = 1, .loose = before}, clock, fades, &after)) return;
        if (after.count >= before.count || !close_cells(p, t, &after, keeps)) return;
        if (after.count >= before.count || !u32_is_subset(&after, &before)) return;
        rank repaired = {clock, ticks, u32_without(p, &before, &after)};
        x->lasting = u32_without(p, &x->lasting, &repaired.cells);
        note_keeps(t, x, &repaired, keeps);
        note_fades(t, x, &repaired, fades);
        vec_push(p, &x->ranks, repaired);
        before = after;
    }
}

bool taint_close(pool *p, taint_prover *t, taint *x) {
    const problem *q = problem_of(t);
    size_t tickings = t->phases.count * q->ticks.count;
    x->fades = NEW_ARRAY(p, text, tickings);
    for (size_t i = 0; i < tickings; i++) x->fades[i].pool = p;
    for (twin_kind kind = 0; kind < TWIN_KINDS; kind++) x->keeps[kind] = (text){.pool = p};
    text *logs = taint_logs(p, t);
    if (!close_cells(p, t, &x->cells, logs)) return false;
    note_keeps(t, x, NULL, logs);
    x->lasting = x->cells;
    for (uint32_t clock = 0; clock < q->ticks.count && allows_another_fault(q, x->faults); clock++)
        rank_by_clock(p, t, x, clock);
    return true;
}

bool *taint_reach(pool *p, taint_prover *t, const taint *x) {
    strike_tainted(t->strikers[TWIN_STEADY], &(tainted_run){.length = 1, .loose = x->cells}, NULL);
    bool *reached = striker_tainted_gates(p, t->strikers[TWIN_STEADY]);
    vec_each (cell, &x->cells) reached[*cell] = true;
    return reached;
}

static void write_fades(text *out, const taint_prover *t, const taint_vec *taints, size_t phase_number,
                        uint32_t clock) {
    size_t at = ticking_at(t, phase_number, clock), length = 0;
    vec_each (x, taints) length += x->fades[at].count;
    if (!length) return;
    text_printf(out, "tick %u %u\n", t->phases.at[phase_number].cycle, tick_node(problem_of(t), clock));
    text_append(out, &t->tickings[at].twin->steps);
    vec_each (x, taints) text_append(out, &x->fades[at]);
}

void write_taints(text *out, const taint_prover *t, const taint_vec *taints, text runs[TWIN_KINDS]) {
    vec_each (x, taints) {
        write_gaps(out, pool_printf(t->pool, "taint %u", x->faults), x->lasting.at, x->lasting.count);
        vec_each (r, &x->ranks)
            write_gaps(out, pool_printf(t->pool, "rank %u %u", tick_node(problem_of(t), r->clock), r->level),
                       r->cells.at, r->cells.count);
        for (twin_kind kind = 0; kind < TWIN_KINDS; kind++) text_append(&runs[kind], &x->keeps[kind]);
    }
    for (size_t i = 0; i < t->phases.count; i++)
        for (uint32_t clock = 0; clock < problem_of(t)->ticks.count; clock++)
            write_fades(&runs[t->phases.at[i].kind], t, taints, i, clock);
}
