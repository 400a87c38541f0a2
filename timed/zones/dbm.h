#ifndef FTX_TIMED_ZONES_DBM_H
#define FTX_TIMED_ZONES_DBM_H
#include "timed/model/model.h"

/* Zones as difference bound matrices, always with every bound as tight as the others imply. Entry (i, j) bounds clock
 * i minus clock j: 2c is "below c" and 2c + 1 "at most c". */

typedef int64_t dbm_bound;
enum { DBM_AT_MOST_ZERO = 1, NEVER_COMPARED = -1 };
#define DBM_UNBOUNDED INT64_MAX

static inline dbm_bound dbm_sum(dbm_bound a, dbm_bound b) { return a + b - ((a | b) & 1); }
static inline int64_t dbm_constant(dbm_bound a) { return (a - (a & 1)) / 2; }

typedef struct {
    timed_clock plus, minus;
    dbm_bound bound;
} difference;
typedef VEC(difference) difference_vec;

static inline difference difference_negated(difference d) { return (difference){d.minus, d.plus, 1 - d.bound}; }

typedef struct {
    timed_clock clock;
    int64_t value;
} clock_reset;

/* What a move does to the clocks. */
typedef struct {
    difference_vec tests;
    VEC(clock_reset) resets;
} clock_effect;

/* What a discrete state asks of the clocks. */
typedef struct {
    difference_vec ceilings, others; /* its invariant: the upper bounds on single clocks, and the rest */
    bool urgent;
    /* For each clock, the largest constant that may bound it from below, or above, before it is reset. */
    const int64_t *lower, *upper;
} clock_rules;

/* Some bits that a zone has if one of its subsets has them. */
typedef struct {
    uint64_t bits[2];
} dbm_signature;

static inline bool dbm_may_include(dbm_signature outer, dbm_signature inner) {
    return !((inner.bits[0] & ~outer.bits[0]) | (inner.bits[1] & ~outer.bits[1]));
}

/* A zone is `size` bytes, row after row, aligned for any type; equal rows have equal bytes. */
typedef struct dbm dbm;
typedef uint32_t row_number __attribute__((may_alias));
typedef struct dbm_layout dbm_layout;
struct dbm_layout {
    size_t clocks; /* with clock 0 */
    size_t size, row_size;
    void (*zero)(const dbm_layout *, dbm *);
    dbm_bound (*bound)(const dbm_layout *, const dbm *, size_t plus, size_t minus);
    /* These two are false if the result is empty. */
    bool (*constrain)(const dbm_layout *, dbm *, difference);
    /* The move, and then any delay that the rules of its target allow. */
    bool (*successor)(const dbm_layout *, const dbm *from, const clock_effect *, const clock_rules *, dbm *to);
    /* Adds only valuations that one of the zone simulates, if no test is on a difference; keeps the invariant, and
     * the zone closed under delay. */
    void (*extrapolate)(const dbm_layout *, dbm *, const clock_rules *);
    /* Drops the upper bounds of a clock. */
    void (*release)(const dbm_layout *, dbm *, timed_clock);
    /* Compare a zone with one that is given by the numbers of its rows in a table. */
    bool (*is_within)(const dbm_layout *, const dbm *, const void *table, const row_number *rows);
    bool (*includes)(const dbm_layout *, const dbm *, const void *table, const row_number *rows);
    dbm_signature (*signature)(const dbm_layout *, const dbm *);
};

/* With the narrowest integers that are safe if no constant is larger in magnitude than `largest`. */
dbm_layout dbm_layout_for(pool *p, size_t clocks, int64_t largest);

#endif
