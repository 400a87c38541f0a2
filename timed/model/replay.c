/* Replays a failing run. A loop repeats for ever if it takes time and returns to its state, every clock that it resets
 * returns to its value, and no constraint that it met gets tighter as the other clocks grow. */
#include "timed/model/replay.h"

#include <string.h>

#include "timed/model/moves.h"

typedef struct {
    pool *pool;
    const timed_model *model;
    timed_stepper *stepper;
    const int64_t *state;
    rational time, *clocks;
    timed_constraint_id *invariant;
    u32_vec met; /* constraints, since the loop began */
    bool *reset; /* clocks, likewise */
} replay;

static rational sum_of(pool *p, const timed_constraint *c, const rational *clocks) {
    rational sum = rational_whole(0);
    for (const timed_term *t = c->terms; t && t < c->terms + c->count; t++)
        sum = rational_add(p, sum, rational_multiply(p, rational_whole(t->coefficient), clocks[t->clock]));
    return sum;
}

static bool meets(replay *r, timed_constraint_id id) {
    const timed_constraint *c = &r->model->constraints.at[id];
    vec_push(r->pool, &r->met, id);
    return rational_compare(sum_of(r->pool, c, r->clocks), c->bound) < !c->strict;
}

static bool meets_invariant(replay *r) {
    for (size_t i = timed_invariant_of(r->stepper, r->state, r->invariant); i--;)
        if (!meets(r, r->invariant[i])) return false;
    return true;
}

static const char *wait_for(replay *r, rational delay) {
    if (delay.numerator < 0) return "a delay is negative";
    bool urgent = !r->state || timed_evaluate(r->stepper, r->model->urgent, r->state);
    if (urgent && delay.numerator) return "time passes in an urgent state";
    r->time = rational_add(r->pool, r->time, delay);
    for (size_t x = 1; x < r->model->clocks.count; x++) r->clocks[x] = rational_add(r->pool, r->clocks[x], delay);
    return r->state && !meets_invariant(r) ? "a delay breaks an invariant" : NULL;
}

static const char *take(replay *r, timed_step *step) {
    const timed_model *m = r->model;
    const char *wrong = wait_for(r, step->delay);
    if (wrong) return wrong;
    pool *scratch = pool_new(r->pool);
    timed_move_vec moves = timed_moves(scratch, r->stepper, r->state, NULL);
    if (step->move >= moves.count) return "there is no such move";
    const timed_move *move = &moves.at[step->move];
    rational *after = pool_copy(r->pool, r->clocks, m->clocks.count, sizeof *after);
    step->time = r->time;
    step->values = pool_copy(r->pool, move->values, m->variables.count + 1, sizeof *move->values);
    step->clocks = pool_copy(r->pool, r->clocks, m->clocks.count, sizeof *after);
    step->notes = (string_vec){0};
    for (size_t i = 0; i < move->count; i++) {
        const timed_statement_node *s = &m->statements.at[move->passed[i]];
        if (s->kind == TIMED_TEST && !meets(r, s->target)) return "a clock test fails";
        if (s->kind == TIMED_NOTE) vec_push(r->pool, &step->notes, s->text);
        if (s->kind == TIMED_RESET) after[s->target] = s->value, r->reset[s->target] = true;
    }
    pool_free(scratch);
    r->clocks = after;
    r->state = timed_state_after(r->pool, m, step->values);
    return meets_invariant(r) ? NULL : "a step breaks an invariant";
}

static const char *close_loop(replay *r, const replay *entry, bool delays_vary) {
    const timed_model *m = r->model;
    if (!entry->state || memcmp(entry->state, r->state, m->variables.count * sizeof *r->state) != 0)
        return "the loop does not return to its state";
    if (rational_compare(entry->time, r->time) == 0) return "the loop takes no time";
    if (delays_vary) return NULL;
    rational *growth = NEW_ARRAY(r->pool, rational, m->clocks.count);
    for (size_t x = 1; x < m->clocks.count; x++) {
        growth[x] = rational_subtract(r->pool, r->clocks[x], entry->clocks[x]);
        if (r->reset[x] && growth[x].numerator) return "a clock that the loop resets does not return to its value";
    }
    vec_each (id, &r->met)
        if (sum_of(r->pool, &m->constraints.at[*id], growth).numerator > 0)
            return "a constraint gets tighter with each round of the loop";
    return NULL;
}

const char *timed_replay(pool *p, const timed_model *m, const timed_goal *goal, timed_run *run) {
    bool looping = goal->kind == TIMED_FINITELY;
    if (run->loop >= run->steps.count || looping != (run->loop > 0)) return "the run has the wrong shape for its goal";
    replay r = {.pool = p,
                .model = m,
                .stepper = timed_stepper_new(p, m),
                .time = rational_whole(0),
                .clocks = NEW_ARRAY(p, rational, m->clocks.count),
                .invariant = NEW_ARRAY(p, timed_constraint_id, m->invariants.count + 1),
                .reset = NEW_ARRAY(p, bool, m->clocks.count)};
    for (size_t x = 0; x < m->clocks.count; x++) r.clocks[x] = rational_whole(0);
    replay entry = r;
    for (size_t i = 0; i < run->steps.count; i++) {
        if (i == run->loop) {
            entry = r;
            entry.clocks = pool_copy(p, r.clocks, m->clocks.count, sizeof *r.clocks);
            r.met.count = 0;
            memset(r.reset, 0, m->clocks.count * sizeof *r.reset);
        }
        const char *wrong = take(&r, &run->steps.at[i]);
        if (wrong) return pool_printf(p, "step %zu: %s", i, wrong);
    }
    vec_each (condition, &goal->conditions) {
        size_t i = looping ? run->loop : run->steps.count - 1;
        while (i < run->steps.count && !timed_evaluate(r.stepper, *condition, run->steps.at[i].values)) i++;
        if (i == run->steps.count) return "a condition of the goal is not met";
    }
    return looping ? close_loop(&r, &entry, run->delays_vary) : NULL;
}
