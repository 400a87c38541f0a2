/* Keeps the search finite. A clock that no later constraint bounds from below may as well be larger, and one that none
 * bounds from above smaller: that loses nothing. Then inequalities whose constants pass what their clocks are compared
 * with are dropped or weakened, as the LU extrapolation of zones does, and so are those with long numbers. That
 * may add runs, which is why every path is timed exactly before it is believed. */
#include "timed/linear/widening.h"

#include "base/decimal.h"

struct widening {
    const automaton *a;
    precision kept;
    bool ticks;
    size_t most_bits;
    direction_id *differences; /* x - y at [x * (clocks + 1) + y], where number `clocks` stands for 0 */
    /* Of the polyhedron in hand. */
    clock_limits *limits;
    unsigned *passed; /* RISING if the clock is above its lower limit throughout, FALLING if above its upper limit */
    polyhedron former;
    mpz_ptr most, least;
    mpq_ptr bound;
};

widening *widening_new(pool *p, const automaton *a, precision kept, bool ticks) {
    size_t n = a->clocks;
    widening *w = NEW(p, widening);
    *w = (widening){.a = a,
                    .kept = kept,
                    .ticks = ticks,
                    .most_bits = 2 * (a->coefficient_bits + kept.level + 1),
                    .differences = NEW_ARRAY(p, direction_id, (n + 1) * (n + 1)),
                    .limits = NEW_ARRAY(p, clock_limits, n),
                    .passed = NEW_ARRAY(p, unsigned, n),
                    .most = integers_new(p, 1),
                    .least = integers_new(p, 1),
                    .bound = ratio_new(p)};
    for (size_t x = 0; x <= n; x++)
        for (size_t y = 0; y <= n; y++)
            if (x != y)
                w->differences[x * (n + 1) + y] =
                    direction_between(a->geometry->space, x < n ? x : NO_DIMENSION, y < n ? y : NO_DIMENSION);
    return w;
}

static int64_t limit_at_level(const widening *w, int64_t limit) {
    if (limit == NOT_COMPARED || !w->kept.level) return limit;
    return w->a->largest_constant > INT64_MAX >> w->kept.level ? INT64_MAX : w->a->largest_constant << w->kept.level;
}

static void set_limits(widening *w, uint32_t state) {
    const automaton *a = w->a;
    for (size_t x = 0; x < a->clocks; x++) {
        clock_limits own = a->states.at[state].limits[x], *limits = &w->limits[x];
        *limits = (clock_limits){limit_at_level(w, own.lower), limit_at_level(w, own.upper)};
        if (a->goal->kind != TIMED_MEASURE || x != a->goal->clock) continue;
        if (own.lower != NOT_COMPARED && limits->lower < w->kept.horizon) limits->lower = w->kept.horizon;
        if (own.upper != NOT_COMPARED && limits->upper < w->kept.horizon) limits->upper = w->kept.horizon;
    }
    if (w->ticks) w->limits[PROGRESS_CLOCK].lower = a->largest_constant;
}

/* Makes explicit what the polyhedron implies of differences, so that it outlasts what is dropped. */
static void tighten(widening *w, polyhedron *shape) {
    geometry *g = w->a->geometry;
    size_t n = w->a->clocks;
    polyhedron_load(g, *shape);
    for (size_t x = 0; x <= n; x++) {
        if (x < n && w->limits[x].lower == NOT_COMPARED) continue;
        for (size_t y = 0; y <= n; y++)
            if (x != y && (y == n || w->limits[y].upper != NOT_COMPARED))
                polyhedron_add(g, shape, simplex_tightest(g->lp, w->differences[x * (n + 1) + y]));
    }
    polyhedron_minimise(g, shape, true);
}

/* A clock that is compared with another still matters beyond its limits. */
static void find_passed_limits(widening *w, polyhedron shape) {
    const geometry *g = w->a->geometry;
    size_t n = w->a->clocks;
    for (size_t x = 0; x < n; x++) {
        inequality_id from_below = polyhedron_along(g, shape, w->differences[n * (n + 1) + x]);
        w->passed[x] = 0;
        if (w->a->is_mixed[x] || from_below == ALWAYS) continue;
        mpq_srcptr negated = g->space->inequalities.at[from_below].bound;
        if (mpq_cmp_si(negated, -w->limits[x].lower, 1) < 0) w->passed[x] |= RISING;
        if (mpq_cmp_si(negated, -w->limits[x].upper, 1) < 0) w->passed[x] |= FALLING;
    }
}

/* A loop may move a bound ever closer to a limit. Rounding ends that, and loses little. */
static void round_up(mpq_ptr rounded, mpq_srcptr exact, size_t binary_places) {
    mpq_mul_2exp(rounded, exact, binary_places);
    mpz_cdiv_q(mpq_numref(rounded), mpq_numref(rounded), mpq_denref(rounded));
    mpz_set_ui(mpq_denref(rounded), 1);
    mpq_div_2exp(rounded, rounded, binary_places);
}

static inequality_id widened(widening *w, inequality_id id) {
    space *s = w->a->geometry->space;
    inequality i = s->inequalities.at[id];
    mpz_srcptr at = coefficients_of(s, id);
    mpz_set_ui(w->most, 0);
    mpz_set_ui(w->least, 0);
    size_t terms = 0;
    bool past_upper_limit = false;
    for (size_t x = 0; x < w->a->clocks; x++) {
        int sign = mpz_sgn(at + x);
        if (!sign) continue;
        terms++;
        int64_t limit = sign > 0 ? w->limits[x].lower : w->limits[x].upper;
        bool past_lower_limit = sign > 0 && w->passed[x] & RISING;
        if (limit == NOT_COMPARED || past_lower_limit || mpz_sizeinbase(at + x, 2) > w->most_bits) return ALWAYS;
        past_upper_limit |= sign < 0 && w->passed[x] & FALLING;
        mpz_addmul_ui(sign > 0 ? w->most : w->least, at + x, (unsigned long)limit);
    }
    if (mpq_cmp_z(i.bound, w->most) > 0 || (past_upper_limit && terms > 1)) return ALWAYS;
    if (mpq_cmp_z(i.bound, w->least) < 0)
        mpq_set_z(w->bound, w->least);
    else if (mpz_sizeinbase(mpq_denref(i.bound), 2) > w->most_bits)
        round_up(w->bound, i.bound, w->most_bits - 1);
    else
        return id;
    return inequality_along(s, i.direction, w->bound, true);
}

void widen(widening *w, uint32_t state, polyhedron *shape) {
    geometry *g = w->a->geometry;
    set_limits(w, state);
    for (size_t x = 0; x < w->a->clocks; x++) {
        unsigned ways =
            (w->limits[x].lower == NOT_COMPARED ? RISING : 0) | (w->limits[x].upper == NOT_COMPARED ? FALLING : 0);
        if (ways) polyhedron_extend(g, shape, x, x + 1, ways);
    }
    tighten(w, shape);
    find_passed_limits(w, *shape);
    polyhedron_set(g, &w->former, *shape);
    shape->count = 0;
    bool changed = false;
    vec_each (i, &w->former) {
        inequality_id kept = widened(w, *i);
        changed |= kept != *i;
        polyhedron_add(g, shape, kept);
    }
    if (changed) tighten(w, shape);
}
