/* Brings linear inequalities into one form, and numbers them, so that equal ones are stored and compared once. */
#include "timed/linear/inequality.h"

#include "base/decimal.h"

#define ABSENT UINT32_MAX

typedef struct {
    size_t count;
    __mpz_struct at[];
} integers;

static void clear_integers(void *argument) {
    integers *block = argument;
    for (size_t i = 0; i < block->count; i++) mpz_clear(block->at + i);
}

mpz_ptr integers_new(pool *p, size_t count) {
    integers *block = pool_alloc(p, 1, sizeof *block + count * sizeof *block->at);
    for (; block->count < count; block->count++) mpz_init(block->at + block->count);
    pool_defer(p, clear_integers, block);
    return block->at;
}

static uint64_t mixed(uint64_t hash, mpz_srcptr n) {
    return (hash ^ hash >> 31) * UINT64_C(0x9e3779b97f4a7c15) + (uint64_t)mpz_get_si(n);
}

static direction copy_of_written(space *s) {
    mpz_ptr at = integers_new(s->pool, s->dimensions);
    direction d = {.at = at, .is_difference = true};
    bool has_sign[2] = {false, false};
    for (size_t x = 0; x < s->dimensions; x++) {
        int sign = mpz_sgn(s->coefficients + x);
        if (!sign) continue;
        mpz_set(at + x, s->coefficients + x);
        d.width = x + 1;
        if (has_sign[sign > 0] || mpz_cmpabs_ui(at + x, 1) != 0) d.is_difference = false;
        has_sign[sign > 0] = true;
    }
    return d;
}

static bool is_written(const space *s, const direction *d) {
    for (size_t x = 0; x < s->dimensions; x++)
        if (mpz_cmp(d->at + x, s->coefficients + x) != 0) return false;
    return true;
}

/* Takes the written coefficients. Where two hashes clash, the later one takes the next free key. */
static direction_id direction_written(space *s) {
    uint64_t key = 0;
    for (size_t x = 0; x < s->dimensions; x++) key = mixed(key + 1, s->coefficients + x);
    uint32_t *id = map_at(&s->direction_ids, key, ABSENT);
    while (*id != ABSENT && !is_written(s, &s->directions.at[*id])) id = map_at(&s->direction_ids, ++key, ABSENT);
    if (*id == ABSENT) {
        vec_push(s->pool, &s->directions, copy_of_written(s));
        *id = (direction_id)s->directions.count - 1;
    }
    for (size_t x = 0; x < s->directions.at[*id].width; x++) mpz_set_ui(s->coefficients + x, 0);
    return *id;
}

static inequality_id stored(space *s, direction_id d, mpq_srcptr bound, bool strict) {
    for (uint64_t key = mixed(mixed(2 * (uint64_t)d + strict, mpq_numref(bound)), mpq_denref(bound));; key++) {
        uint32_t *id = map_at(&s->inequality_ids, key, ABSENT);
        if (*id == ABSENT) {
            mpq_ptr copy = ratio_new(s->pool);
            mpq_set(copy, bound);
            vec_push(s->pool, &s->inequalities, (inequality){d, strict, copy});
            *id = (inequality_id)s->inequalities.count - 1;
        }
        const inequality *known = &s->inequalities.at[*id];
        if (known->direction == d && known->strict == strict && mpq_equal(known->bound, bound)) return *id;
    }
}

space *space_new(pool *p, size_t dimensions) {
    space *s = NEW(p, space);
    *s = (space){.pool = p,
                 .dimensions = dimensions,
                 .direction_ids.pool = p,
                 .inequality_ids.pool = p,
                 .coefficients = integers_new(p, dimensions),
                 .bound = ratio_new(p),
                 .factor = integers_new(p, 1),
                 .term = ratio_new(p)};
    direction_id none = direction_written(s);
    stored(s, none, s->bound, false);
    stored(s, none, s->bound, true);
    return s;
}

inequality_id inequality_along(space *s, direction_id d, mpq_srcptr bound, bool strict) {
    if (s->directions.at[d].width) return stored(s, d, bound, strict);
    return mpq_sgn(bound) >= (int)strict ? ALWAYS : NEVER;
}

inequality_id inequality_written(space *s, bool strict) {
    mpz_set_ui(s->factor, 0);
    for (size_t x = 0; x < s->dimensions && mpz_cmp_ui(s->factor, 1) != 0; x++)
        if (mpz_sgn(s->coefficients + x)) mpz_gcd(s->factor, s->factor, s->coefficients + x);
    if (mpz_cmp_ui(s->factor, 1) > 0) {
        for (size_t x = 0; x < s->dimensions; x++) mpz_divexact(s->coefficients + x, s->coefficients + x, s->factor);
        mpz_mul(mpq_denref(s->bound), mpq_denref(s->bound), s->factor);
        mpq_canonicalize(s->bound);
    }
    return inequality_along(s, direction_written(s), s->bound, strict);
}

direction_id direction_between(space *s, size_t plus, size_t minus) {
    if (plus != NO_DIMENSION) mpz_set_si(s->coefficients + plus, 1);
    if (minus != NO_DIMENSION) mpz_set_si(s->coefficients + minus, -1);
    return direction_written(s);
}

inequality_id inequality_between(space *s, size_t plus, size_t minus, long bound) {
    mpq_set_si(s->bound, bound, 1);
    return inequality_along(s, direction_between(s, plus, minus), s->bound, false);
}

static void add_multiple(space *s, mpz_srcptr weight, const inequality *i) {
    const direction *d = &s->directions.at[i->direction];
    for (size_t x = 0; x < d->width; x++)
        if (mpz_sgn(d->at + x)) mpz_addmul(s->coefficients + x, weight, d->at + x);
    if (mpz_cmp_ui(mpq_denref(i->bound), 1) == 0) {
        mpz_mul(s->factor, weight, mpq_numref(i->bound));
        mpz_addmul(mpq_numref(s->bound), s->factor, mpq_denref(s->bound));
        return;
    }
    mpq_set_z(s->term, weight);
    mpq_mul(s->term, s->term, i->bound);
    mpq_add(s->bound, s->bound, s->term);
}

inequality_id inequality_sum(space *s, mpz_srcptr first_weight, inequality_id first, mpz_srcptr second_weight,
                             inequality_id second) {
    const inequality *a = &s->inequalities.at[first], *b = &s->inequalities.at[second];
    mpq_set_ui(s->bound, 0, 1);
    add_multiple(s, first_weight, a);
    add_multiple(s, second_weight, b);
    return inequality_written(s, a->strict || b->strict);
}

inequality_id inequality_at(space *s, inequality_id i, size_t x, mpq_srcptr value) {
    mpz_srcptr at = coefficients_of(s, i);
    if (!mpz_sgn(at + x)) return i;
    for (size_t y = 0; y < s->dimensions; y++)
        if (y != x) mpz_set(s->coefficients + y, at + y);
    mpq_set_z(s->term, at + x);
    mpq_mul(s->term, s->term, value);
    mpq_sub(s->bound, s->inequalities.at[i].bound, s->term);
    return inequality_written(s, s->inequalities.at[i].strict);
}

bool bound_implies(mpq_srcptr bound, bool strict, const inequality *other) {
    int order = mpq_cmp(bound, other->bound);
    return order ? order < 0 : strict || !other->strict;
}
