#ifndef FTX_TIMED_MODEL_RATIONAL_H
#define FTX_TIMED_MODEL_RATIONAL_H
#include <stdint.h>

#include "base/pool.h"

/* An exact time or constant, in lowest terms with a positive denominator. A result whose parts pass 2^62 fails. */
typedef struct {
    int64_t numerator, denominator;
} rational;

static inline rational rational_whole(int64_t n) { return (rational){n, 1}; }
static inline rational rational_negated(rational a) { return (rational){-a.numerator, a.denominator}; }

/* The denominator is not 0. */
rational rational_of(pool *p, int64_t numerator, int64_t denominator);
rational rational_add(pool *p, rational a, rational b);
rational rational_subtract(pool *p, rational a, rational b);
rational rational_multiply(pool *p, rational a, rational b);
rational rational_divide(pool *p, rational a, rational b);
/* -1, 0 or 1. */
int rational_compare(rational a, rational b);
/* The least multiple of the positive `whole` that makes `a` a whole number when multiplied with it. */
int64_t rational_common_denominator(pool *p, int64_t whole, rational a);
/* "7" or "7/2". */
const char *rational_text(pool *p, rational a);
/* Reads "7", "-7/2" or "3.5"; false for anything else, or for more than 18 digits. */
bool rational_parse(pool *p, const char *string, rational *out);

#endif
