/* Convex polyhedra as inequalities. Delays and resets both extend one along a line, by Fourier-Motzkin elimination:
 * each inequality that the line tightens is summed with each that it loosens, so that the line changes neither. */
#include "timed/linear/polyhedron.h"

#include <string.h>

/* Elimination can square the number of inequalities. Differences stay few, since each direction has only one. */
enum { GENERAL_BEFORE_MINIMISING = 8 };

geometry *geometry_new(pool *p, size_t dimensions) {
    geometry *g = NEW(p, geometry);
    *g = (geometry){.space = space_new(p, dimensions), .rise = integers_new(p, 1), .fall = integers_new(p, 1)};
    g->lp = simplex_new(g->space);
    return g;
}

polyhedron polyhedron_copy(pool *p, polyhedron from) {
    return from.count ? (polyhedron){pool_copy(p, from.at, from.count, sizeof *from.at), from.count, from.count}
                      : (polyhedron){0};
}

void polyhedron_set(geometry *g, polyhedron *to, polyhedron from) {
    to->count = 0;
    if (from.count) u32_append(g->space->pool, to, from.at, from.count);
}

static direction_id direction_of(const geometry *g, inequality_id i) { return g->space->inequalities.at[i].direction; }

static bool is_difference(const geometry *g, inequality_id i) {
    return g->space->directions.at[direction_of(g, i)].is_difference;
}

static size_t position_of(const geometry *g, polyhedron shape, direction_id d) {
    size_t low = 0, high = shape.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (direction_of(g, shape.at[middle]) < d)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

inequality_id polyhedron_along(const geometry *g, polyhedron shape, direction_id d) {
    size_t at = position_of(g, shape, d);
    return at < shape.count && direction_of(g, shape.at[at]) == d ? shape.at[at] : ALWAYS;
}

/* As no variable is negative. */
static bool always_holds(const space *s, const inequality *i) {
    const direction *d = &s->directions.at[i->direction];
    for (size_t x = 0; x < d->width; x++)
        if (mpz_sgn(d->at + x) > 0) return false;
    return mpq_sgn(i->bound) >= (int)i->strict;
}

static void insert(geometry *g, polyhedron *shape, inequality_id id) {
    const inequality *all = g->space->inequalities.at, *i = &all[id];
    size_t at = position_of(g, *shape, i->direction);
    if (at < shape->count && all[shape->at[at]].direction == i->direction) {
        if (bound_implies(i->bound, i->strict, &all[shape->at[at]])) shape->at[at] = id;
        return;
    }
    vec_reserve(g->space->pool, shape, shape->count + 1);
    memmove(shape->at + at + 1, shape->at + at, (shape->count++ - at) * sizeof *shape->at);
    shape->at[at] = id;
}

void polyhedron_add(geometry *g, polyhedron *shape, inequality_id i) {
    if (!always_holds(g->space, &g->space->inequalities.at[i])) insert(g, shape, i);
}

void polyhedron_intersect(geometry *g, polyhedron *shape, polyhedron other) {
    vec_each (i, &other) polyhedron_add(g, shape, *i);
}

bool polyhedron_load(geometry *g, polyhedron shape) { return simplex_load(g->lp, shape.at, shape.count); }

/* How fast the inequality's left side grows along the line. Returns the sign. */
static int slope(const geometry *g, inequality_id i, size_t first, size_t end, mpz_ptr out) {
    mpz_srcptr at = coefficients_of(g->space, i);
    mpz_set(out, at + first);
    for (size_t x = first + 1; x < end; x++)
        if (mpz_sgn(at + x)) mpz_add(out, out, at + x);
    return mpz_sgn(out);
}

void polyhedron_extend(geometry *g, polyhedron *shape, size_t first, size_t end, unsigned ways) {
    polyhedron_set(g, &g->former, *shape);
    for (size_t x = first; x < end; x++) insert(g, &g->former, inequality_between(g->space, NO_DIMENSION, x, 0));
    shape->count = 0;
    vec_each (i, &g->former) {
        int sign = slope(g, *i, first, end, g->rise);
        if (!sign || !(ways & (sign > 0 ? RISING : FALLING))) polyhedron_add(g, shape, *i);
        if (sign <= 0) continue;
        vec_each (other, &g->former) {
            if (slope(g, *other, first, end, g->fall) >= 0) continue;
            mpz_neg(g->fall, g->fall);
            polyhedron_add(g, shape, inequality_sum(g->space, g->fall, *i, g->rise, *other));
        }
    }
    size_t general = 0;
    vec_each (i, shape) general += !is_difference(g, *i);
    if (general > GENERAL_BEFORE_MINIMISING) polyhedron_minimise(g, shape, true);
}

void polyhedron_assign(geometry *g, polyhedron *shape, size_t x, long value) {
    polyhedron_extend(g, shape, x, x + 1, RISING | FALLING);
    polyhedron_add(g, shape, inequality_between(g->space, x, NO_DIMENSION, value));
    polyhedron_add(g, shape, inequality_between(g->space, NO_DIMENSION, x, -value));
}

void polyhedron_minimise(geometry *g, polyhedron *shape, bool keep_differences) {
    for (size_t at = shape->count; at--;) {
        inequality_id tried = shape->at[at];
        if (keep_differences && is_difference(g, tried)) continue;
        if (at % 16 == 15) pool_poll(g->space->pool);
        shape->at[at] = ALWAYS;
        polyhedron_load(g, *shape);
        inequality_id implied = simplex_tightest(g->lp, direction_of(g, tried));
        const inequality *all = g->space->inequalities.at;
        shape->at[at] = tried;
        if (implied != ALWAYS && bound_implies(all[implied].bound, all[implied].strict, &all[tried]))
            memmove(shape->at + at, shape->at + at + 1, (--shape->count - at) * sizeof *shape->at);
    }
}
