/* Times a path exactly. Polyhedra are carried along it with no widening; then a point of the last is traced back
 * through the earlier ones. A loop keeps copies of the clocks as it found them, and must end with those that it resets
 * equal to their copies. To get short times, strict inequalities are kept with a margin, which is halved until it fits.
 */
#include "timed/linear/timing.h"

#include "base/decimal.h"

typedef struct {
    pool *pool;
    const automaton *a;
    geometry *g;
    const linear_path *path;
    mpq_ptr margin; /* 0 keeps strict inequalities as they are */
    mpq_ptr value, term;
    bool *loop_resets;
    polyhedron shape;
    polyhedron *entered, *taken; /* for each step: before its delay, and before its resets */
} timing;

static const linear_edge *edge_of(const timing *t, size_t step) { return &t->a->edges.at[t->path->steps.at[step].via]; }

static timing timing_of(pool *p, const automaton *a, const linear_path *path) {
    timing t = {.pool = p,
                .a = a,
                .g = a->geometry,
                .path = path,
                .margin = ratio_new(p),
                .value = ratio_new(p),
                .term = ratio_new(p),
                .loop_resets = NEW_ARRAY(p, bool, a->clocks),
                .entered = NEW_ARRAY(p, polyhedron, path->steps.count),
                .taken = NEW_ARRAY(p, polyhedron, path->steps.count)};
    vec_reserve(p, &t.shape, 1);
    for (size_t i = path->loop; path->loop && i < path->loop_end; i++)
        for (size_t x = 1; x < a->clocks; x++) t.loop_resets[x] |= edge_resets(a, edge_of(&t, i), x);
    return t;
}

/* Whether the clocks that grow from round to round make no constraint tighter, in the loop or after it. */
static bool survives_repetition(const timing *t) {
    bool *bounded = pool_copy(t->pool, t->loop_resets, t->a->clocks, sizeof *bounded);
    mpz_ptr slope = mpq_numref(t->value);
    for (size_t step = t->path->loop; step < t->path->steps.count; step++) {
        vec_each (i, &edge_of(t, step)->guard) {
            mpq_set_ui(t->value, 0, 1);
            for (size_t x = 1; x < t->a->clocks; x++)
                if (!bounded[x]) mpz_add(slope, slope, coefficients_of(t->g->space, *i) + x);
            if (mpz_sgn(slope) > 0) return false;
        }
        for (size_t x = 1; x < t->a->clocks; x++) bounded[x] |= edge_resets(t->a, edge_of(t, step), x);
    }
    return true;
}

static void require(timing *t, inequality_id id) {
    inequality i = t->g->space->inequalities.at[id];
    if (i.strict && mpq_sgn(t->margin)) {
        mpq_sub(t->value, i.bound, t->margin);
        id = inequality_along(t->g->space, i.direction, t->value, false);
    }
    polyhedron_add(t->g, &t->shape, id);
}

static void equal_copies(timing *t) {
    for (size_t x = 1; x < t->a->clocks && !t->path->delays_vary; x++) {
        if (!t->loop_resets[x]) continue;
        require(t, inequality_between(t->g->space, x, t->a->clocks + x, 0));
        require(t, inequality_between(t->g->space, t->a->clocks + x, x, 0));
    }
}

static void require_progress(timing *t) {
    direction_id falling = direction_between(t->g->space, NO_DIMENSION, PROGRESS_CLOCK);
    mpq_set_ui(t->value, 0, 1);
    require(t, inequality_along(t->g->space, falling, t->value, true));
}

/* Leaves the clocks after the last step in `shape`. */
static bool carry_forwards(timing *t) {
    const linear_path *path = t->path;
    t->shape.count = 0;
    for (size_t x = 0; x < t->a->clocks; x++) polyhedron_assign(t->g, &t->shape, x, 0);
    for (size_t step = 0; step < path->steps.count; step++) {
        const linear_edge *e = edge_of(t, step);
        pool_poll(t->pool);
        t->entered[step] = polyhedron_copy(t->pool, t->shape);
        let_time_pass(t->a, e->source, &t->shape);
        vec_each (i, &e->guard) require(t, *i);
        if (!polyhedron_load(t->g, t->shape)) return false;
        polyhedron_minimise(t->g, &t->shape, false);
        t->taken[step] = polyhedron_copy(t->pool, t->shape);
        apply_resets(t->a, e, &t->shape);
        if (step + 1 == path->loop) {
            polyhedron_assign(t->g, &t->shape, PROGRESS_CLOCK, 0);
            equal_copies(t);
        } else if (path->loop && step + 1 == path->loop_end) {
            require_progress(t);
            equal_copies(t);
            if (!polyhedron_load(t->g, t->shape)) return false;
        }
    }
    return true;
}

bool path_is_feasible(pool *p, const automaton *a, const linear_path *path, polyhedron *last) {
    pool *scratch = pool_new(p);
    timing t = timing_of(scratch, a, path);
    bool repeats = path->loop && !path->delays_vary;
    bool feasible = (!repeats || survives_repetition(&t)) && carry_forwards(&t);
    if (feasible && last) *last = polyhedron_copy(p, t.taken[path->steps.count - 1]);
    pool_free(scratch);
    return feasible;
}

static void fix(timing *t, size_t x, mpq_srcptr value) {
    space *s = t->g->space;
    polyhedron_add(t->g, &t->shape, inequality_along(s, direction_between(s, x, NO_DIMENSION), value, false));
    mpq_neg(t->term, value);
    polyhedron_add(t->g, &t->shape, inequality_along(s, direction_between(s, NO_DIMENSION, x), t->term, false));
}

/* Fixes a coordinate at its least multiple of the margin, or failing that at its least value. */
static void choose(timing *t, size_t x, mpq_ptr chosen) {
    space *s = t->g->space;
    polyhedron_load(t->g, t->shape);
    inequality_id above = simplex_tightest(t->g->lp, direction_between(s, x, NO_DIMENSION));
    inequality_id below = simplex_tightest(t->g->lp, direction_between(s, NO_DIMENSION, x));
    mpq_neg(chosen, s->inequalities.at[below].bound);
    mpq_div(t->value, chosen, t->margin);
    mpz_cdiv_q(mpq_numref(t->value), mpq_numref(t->value), mpq_denref(t->value));
    mpz_set_ui(mpq_denref(t->value), 1);
    mpq_mul(t->value, t->value, t->margin);
    if (above == ALWAYS || mpq_cmp(t->value, s->inequalities.at[above].bound) <= 0) mpq_set(chosen, t->value);
    fix(t, x, chosen);
}

/* The least delay that leads to the point from one of `entered`. */
static void least_delay(timing *t, polyhedron entered, mpq_ptr *point, mpq_ptr delay) {
    const space *s = t->g->space;
    mpq_set_ui(delay, 0, 1);
    vec_each (i, &entered) {
        mpz_srcptr at = coefficients_of(s, *i);
        mpq_neg(t->value, s->inequalities.at[*i].bound);
        for (size_t x = 0; x < s->dimensions; x++) {
            mpq_set_z(t->term, at + x);
            mpq_mul(t->term, t->term, point[x]);
            mpq_add(t->value, t->value, t->term);
        }
        mpq_set_ui(t->term, 0, 1);
        for (size_t x = 0; x < t->a->clocks; x++) mpz_add(mpq_numref(t->term), mpq_numref(t->term), at + x);
        if (mpq_sgn(t->term) <= 0) continue;
        mpq_div(t->value, t->value, t->term);
        if (mpq_cmp(t->value, delay) > 0) mpq_set(delay, t->value);
    }
}

bool time_in_units(pool *p, const automaton *a, mpq_srcptr ticks, rational *out) {
    enum { MOST_BITS = 61 };
    mpq_ptr time = ratio_new(p);
    mpq_set_si(time, 1, (unsigned long)a->ticks_per_unit);
    mpq_mul(time, time, ticks);
    *out = (rational){mpz_get_si(mpq_numref(time)), mpz_get_si(mpq_denref(time))};
    return mpz_sizeinbase(mpq_numref(time), 2) <= MOST_BITS && mpz_sizeinbase(mpq_denref(time), 2) <= MOST_BITS;
}

static bool trace_back(timing *t, timed_step *steps) {
    size_t dimensions = t->g->space->dimensions;
    mpq_ptr *point = NEW_ARRAY(t->pool, mpq_ptr, dimensions), delay = ratio_new(t->pool);
    for (size_t x = 0; x < dimensions; x++) choose(t, x, point[x] = ratio_new(t->pool));
    for (size_t step = t->path->steps.count; step--;) {
        const linear_edge *e = edge_of(t, step);
        pool_poll(t->pool);
        polyhedron_set(t->g, &t->shape, t->taken[step]);
        for (int choosing = 0; choosing < 2; choosing++)
            for (size_t x = 0; x < dimensions; x++) {
                bool lost = x == PROGRESS_CLOCK ? step + 1 == t->path->loop : edge_resets(t->a, e, x);
                if (lost && choosing) choose(t, x, point[x]);
                if (!lost && !choosing) fix(t, x, point[x]);
            }
        least_delay(t, t->entered[step], point, delay);
        for (size_t x = 0; x < t->a->clocks; x++) mpq_sub(point[x], point[x], delay);
        steps[step] = (timed_step){.move = e->move};
        if (!time_in_units(t->pool, t->a, delay, &steps[step].delay)) return false;
    }
    return true;
}

bool path_timed(pool *p, const automaton *a, const linear_path *path, timed_run *run) {
    *run = (timed_run){.loop = path->loop, .delays_vary = path->delays_vary};
    vec_reserve(p, &run->steps, path->steps.count);
    run->steps.count = path->steps.count;
    pool *scratch = pool_new(p);
    timing t = timing_of(scratch, a, path);
    mpq_set_ui(t.margin, 1, 1);
    while (!carry_forwards(&t)) mpq_div_2exp(t.margin, t.margin, 1);
    bool fits = trace_back(&t, run->steps.at);
    pool_free(scratch);
    return fits;
}
