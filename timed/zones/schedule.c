/* Times a path. A clock's value is the time since its last reset, so each constraint bounds the difference of the times
 * of two steps, and Bellman and Ford's algorithm finds the earliest times or a cycle of constraints in conflict. A loop
 * repeats if each clock's last reset in it comes one period after its last reset before it. The period is found by
 * trial: each conflict rules out all periods above or below some value. */
#include "timed/zones/schedule.h"

#include <string.h>

typedef __int128 wide;
#define NO_CONSTRAINT UINT32_MAX
#define NO_LIMIT SIZE_MAX
enum { MOST_EARLY_ROUNDS = 64 };

/* time[later] - time[earlier] is below, or at most, ticks + periods * period. */
typedef struct {
    size_t later, earlier;
    int64_t ticks, periods;
    bool strict;
    timed_constraint_id constraint;
} limit;

typedef struct {
    size_t step;
    int64_t value;
} last_reset;

typedef struct {
    timed_move move;
    uint32_t number;
    u32_vec invariant; /* of the state after it */
    bool urgent;
} known_step;

typedef struct {
    pool *pool;
    abstraction a;
    VEC(known_step) steps;
    VEC(limit) limits;
    last_reset *resets;
    wide *times;
    size_t *cause; /* the limit that last delayed each step */
    u32_vec conflict;
} scheduler;

static known_step examine(pool *p, state_space *states, path_step step, u32_vec *met) {
    const timed_model *m = states->a->model;
    known_step known = {0};
    size_t errors_before = 0;
    for (uint32_t via = states->records.at[step.state].first; via < step.via; via++) {
        if (states->transitions.at[via].target == STATE_OF_ERROR)
            errors_before++;
        else
            known.number++;
    }
    pool *scratch = pool_new(p);
    timed_move_vec errors = {0},
                   moves = timed_moves(scratch, states->stepper, states_values(states, step.state), &errors);
    uint32_t target = states->transitions.at[step.via].target;
    known.move = target == STATE_OF_ERROR ? errors.at[errors_before] : moves.at[known.number];
    known.move.passed = pool_copy(p, known.move.passed, known.move.count, sizeof *known.move.passed);
    known.move.values = NULL;
    pool_free(scratch);
    for (size_t i = 0; i < known.move.count; i++)
        if (m->statements.at[known.move.passed[i]].kind == TIMED_TEST)
            vec_push(p, met, m->statements.at[known.move.passed[i]].target);
    if (target == STATE_OF_ERROR) return known;
    const int64_t *after = states_values(states, target);
    vec_reserve(p, &known.invariant, m->invariants.count + 1);
    known.invariant.count = timed_invariant_of(states->stepper, after, known.invariant.at);
    known.urgent = timed_evaluate(states->stepper, m->urgent, after);
    u32_append(p, met, known.invariant.at, known.invariant.count);
    return known;
}

static void add_limit(scheduler *s, limit l) {
    l.constraint = NO_CONSTRAINT;
    vec_push(s->pool, &s->limits, l);
}

static void add_constraint(scheduler *s, timed_constraint_id id, size_t step) {
    difference d = s->a.differences[id];
    if (d.bound == DBM_UNBOUNDED) return;
    s->resets[0].step = step;
    last_reset plus = s->resets[d.plus], minus = s->resets[d.minus];
    vec_push(s->pool, &s->limits,
             (limit){minus.step, plus.step, dbm_constant(d.bound) - plus.value + minus.value, 0, !(d.bound & 1), id});
}

static void add_step(scheduler *s, size_t number) {
    const known_step *step = &s->steps.at[number];
    if (number) {
        add_limit(s, (limit){.later = number - 1, .earlier = number});
        if (step[-1].urgent) add_limit(s, (limit){.later = number, .earlier = number - 1});
        vec_each (id, &step[-1].invariant) add_constraint(s, *id, number);
    }
    for (int resetting = 0; resetting < 2; resetting++) {
        for (size_t i = 0; i < step->move.count; i++) {
            const timed_statement_node *passed = &s->a.model->statements.at[step->move.passed[i]];
            if (!resetting && passed->kind == TIMED_TEST) add_constraint(s, passed->target, number);
            if (resetting && passed->kind == TIMED_RESET)
                s->resets[passed->target] = (last_reset){number, abstraction_in_ticks(s->pool, &s->a, passed->value)};
        }
    }
    vec_each (id, &step->invariant) add_constraint(s, *id, number);
}

static void add_period(scheduler *s, size_t later, size_t earlier, int64_t ticks) {
    add_limit(s, (limit){.later = later, .earlier = earlier, .ticks = ticks, .periods = 1});
    add_limit(s, (limit){.later = earlier, .earlier = later, .ticks = -ticks, .periods = -1});
}

/* False if the loop bounds from above a clock that it never resets. */
static bool add_steps(scheduler *s, size_t loop, bool repeats) {
    size_t clocks = s->a.model->clocks.count, first_of_loop = 0, last = s->steps.count - 1;
    s->limits.count = 0;
    s->resets = NEW_ARRAY(s->pool, last_reset, clocks);
    last_reset *before = s->resets;
    for (size_t i = 0; i <= last; i++) {
        if (i == loop) before = pool_copy(s->pool, s->resets, clocks, sizeof *before), first_of_loop = s->limits.count;
        add_step(s, i);
    }
    if (!loop) return true;
    add_period(s, last, loop - 1, 0);
    if (!repeats) return true;
    for (size_t i = first_of_loop; i < s->limits.count; i++) {
        if (s->limits.at[i].constraint == NO_CONSTRAINT) continue;
        difference d = s->a.differences[s->limits.at[i].constraint];
        bool plus_grows = d.plus && s->resets[d.plus].step < loop,
             minus_grows = d.minus && s->resets[d.minus].step < loop;
        if (!plus_grows || minus_grows) continue;
        vec_push(s->pool, &s->conflict, s->limits.at[i].constraint);
        return false;
    }
    for (size_t x = 1; x < clocks; x++)
        if (s->resets[x].step >= loop)
            add_period(s, s->resets[x].step, before[x].step, s->resets[x].value - before[x].value);
    return true;
}

/* A step on a cycle of causes, or NO_LIMIT. */
static size_t find_cycle(const scheduler *s, size_t *walk) {
    memset(walk, 0, s->steps.count * sizeof *walk);
    for (size_t start = 0; start < s->steps.count; start++) {
        size_t at = start;
        for (; !walk[at] && s->cause[at] != NO_LIMIT; at = s->limits.at[s->cause[at]].later) walk[at] = start + 1;
        if (walk[at] == start + 1) return at;
    }
    return NO_LIMIT;
}

/* Finds the earliest times in units of 1 / (grain * the period's denominator) ticks, where a strict limit is kept by
 * one unit. Returns NO_LIMIT, or a step on a cycle in conflict. */
static size_t earliest_times(scheduler *s, rational period, int64_t grain) {
    size_t *walk = NEW_ARRAY(s->pool, size_t, s->steps.count), on_cycle = NO_LIMIT;
    for (size_t i = 0; i < s->steps.count; i++) s->times[i] = 0, s->cause[i] = NO_LIMIT;
    bool forwards = true;
    for (bool changed = true; changed && on_cycle == NO_LIMIT; forwards = !forwards) {
        pool_poll(s->pool);
        changed = false;
        for (size_t k = 0; k < s->limits.count; k++) {
            size_t i = forwards ? k : s->limits.count - 1 - k;
            const limit *l = &s->limits.at[i];
            wide most = ((wide)l->ticks * period.denominator + (wide)l->periods * period.numerator) * grain - l->strict;
            if (s->times[l->later] - s->times[l->earlier] <= most) continue;
            s->times[l->earlier] = s->times[l->later] - most;
            s->cause[l->earlier] = i;
            changed = true;
        }
        if (changed) on_cycle = find_cycle(s, walk);
    }
    pool_release(walk);
    return on_cycle;
}

/* The sum of the limits on a cycle, whose constraints join the conflict. */
static limit blame_cycle(scheduler *s, size_t start) {
    limit sum = {0};
    size_t at = start;
    do {
        const limit *l = &s->limits.at[s->cause[at]];
        sum.ticks = timed_apply(s->pool, TIMED_ADD, sum.ticks, l->ticks);
        sum.periods += l->periods;
        sum.strict |= l->strict;
        if (l->constraint != NO_CONSTRAINT) vec_push(s->pool, &s->conflict, l->constraint);
        at = l->later;
    } while (at != start);
    return sum;
}

static bool within(rational value, timed_extreme least, timed_extreme most) {
    return rational_compare(least.value, value) < least.attained &&
           (most.infinite || rational_compare(value, most.value) < most.attained);
}

/* Prefers a whole number of units. False if the range is empty. */
static bool pick_period(scheduler *s, timed_extreme least, timed_extreme most, rational *period) {
    int64_t unit = s->a.ticks, below = least.value.numerator / least.value.denominator / unit * unit;
    rational middle = rational_divide(s->pool, rational_add(s->pool, least.value, most.value), rational_whole(2));
    rational candidates[] = {rational_whole(below), rational_whole(below + unit), least.value, most.value, middle};
    for (size_t i = 0; i < COUNT_OF(candidates); i++)
        if (within(*period = candidates[i], least, most)) return true;
    return false;
}

/* With a grain above the number of steps, keeping strict limits by one unit loses no solution. */
static bool find_period(scheduler *s, rational *period) {
    timed_extreme least = {.value = rational_whole(0)}, most = {.value = rational_whole(0), .infinite = true};
    while (pick_period(s, least, most, period)) {
        size_t on_cycle = earliest_times(s, *period, (int64_t)s->steps.count + 1);
        if (on_cycle == NO_LIMIT) return true;
        limit sum = blame_cycle(s, on_cycle);
        if (!sum.periods) break;
        *(sum.periods > 0 ? &least : &most) =
            (timed_extreme){rational_of(s->pool, -sum.ticks, sum.periods), .attained = !sum.strict};
    }
    return false;
}

static bool find_times(scheduler *s, size_t loop, bool repeats, timed_run *run) {
    pool *p = s->pool;
    s->times = NEW_ARRAY(p, wide, s->steps.count);
    s->cause = NEW_ARRAY(p, size_t, s->steps.count);
    rational period;
    if (!add_steps(s, loop, repeats) || !find_period(s, &period)) return false;
    if (!loop) period = rational_whole(1);
    int64_t grain = 1;
    while (earliest_times(s, period, grain) != NO_LIMIT) grain *= 2;
    rational unit = rational_multiply(p, rational_of(p, 1, grain), rational_of(p, 1, period.denominator));
    unit = rational_divide(p, unit, rational_whole(s->a.ticks));
    *run = (timed_run){.loop = loop, .delays_vary = loop && !repeats};
    for (size_t i = 0; i < s->steps.count; i++) {
        wide units = i ? s->times[i] - s->times[i - 1] : 0;
        if (units > INT64_MAX)
            fail_at(p, NOWHERE, "an exact time needs more than 62 bits; use constants with fewer digits");
        vec_push(p, &run->steps,
                 (timed_step){.delay = rational_multiply(p, rational_whole((int64_t)units), unit),
                              .move = s->steps.at[i].number});
    }
    return true;
}

schedule schedule_of(pool *p, const search_result *result, bool delays_vary) {
    const abstraction *searched = result->graph->a;
    scheduler s = {.pool = p, .a = abstraction_of(p, searched->model, searched->goal, NULL)};
    schedule found = {0};
    vec_each (step, &result->path) vec_push(p, &s.steps, examine(p, result->graph->states, *step, &found.met));
    if (!s.steps.count) return found;
    found.error = vec_last(&s.steps).move.error;
    size_t length = result->loop ? s.steps.count - result->loop : 0;
    for (size_t rounds = 0, before = 0; rounds <= MOST_EARLY_ROUNDS;
         before = rounds, rounds = rounds ? 2 * rounds : 1) {
        for (size_t i = 0; i < (rounds - before) * length; i++)
            vec_push(p, &s.steps, s.steps.at[s.steps.count - length]);
        s.conflict.count = 0;
        found.found = find_times(&s, result->loop + rounds * length, !delays_vary, &found.run);
        if (found.found || !length) break;
    }
    found.conflict = s.conflict;
    return found;
}
