#ifndef FTX_TIMED_LINEAR_INEQUALITY_H
#define FTX_TIMED_LINEAR_INEQUALITY_H
#include <gmp.h>

#include "base/hash.h"
#include "base/vec.h"

/* Linear inequalities in exact arithmetic. Each is stored once, and is known by its number. */
typedef uint32_t direction_id, inequality_id;

/* Whole coefficients with no common factor, one for each dimension. */
typedef struct {
    mpz_srcptr at;
    size_t width;       /* they are 0 from here on */
    bool is_difference; /* x, -x or x - y */
} direction;

/* direction * point < bound, or <= */
typedef struct {
    direction_id direction;
    bool strict;
    mpq_srcptr bound;
} inequality;

/* Holds the inequalities over `dimensions` variables, none of which is ever negative. */
typedef struct {
    pool *pool;
    size_t dimensions;
    VEC(direction) directions;
    VEC(inequality) inequalities;
    hash_map direction_ids, inequality_ids;
    /* The next inequality, which the caller writes here. The coefficients are 0 between uses. */
    mpz_ptr coefficients;
    mpq_ptr bound;
    mpz_ptr factor;
    mpq_ptr term;
} space;

/* The first inequalities of every space: 0 <= 0 and 0 < 0. No other has no variable. */
enum { ALWAYS, NEVER };
#define NO_DIMENSION SIZE_MAX

/* Integers, 0 at first, that last as long as the pool. */
mpz_ptr integers_new(pool *p, size_t count);

space *space_new(pool *p, size_t dimensions);

static inline mpz_srcptr coefficients_of(const space *s, inequality_id i) {
    return s->directions.at[s->inequalities.at[i].direction].at;
}

/* The one that the caller has written to the space's `coefficients` and `bound`. */
inequality_id inequality_written(space *s, bool strict);
inequality_id inequality_along(space *s, direction_id d, mpq_srcptr bound, bool strict);
/* plus - minus, where either may be NO_DIMENSION. */
direction_id direction_between(space *s, size_t plus, size_t minus);
/* plus - minus <= bound */
inequality_id inequality_between(space *s, size_t plus, size_t minus, long bound);
/* first_weight * first + second_weight * second, with positive weights. */
inequality_id inequality_sum(space *s, mpz_srcptr first_weight, inequality_id first, mpz_srcptr second_weight,
                             inequality_id second);
/* With a value in place of a variable. */
inequality_id inequality_at(space *s, inequality_id i, size_t x, mpq_srcptr value);
/* Whether a bound is as tight as another in the same direction. */
bool bound_implies(mpq_srcptr bound, bool strict, const inequality *other);

#endif
