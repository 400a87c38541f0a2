#ifndef FTX_LOGIC_ALGEBRA_COEFFICIENT_H
#define FTX_LOGIC_ALGEBRA_COEFFICIENT_H
#include <gmp.h>

#include "base/text.h"

/* An integer in two's complement. It has room for the sum of any number of terms modulo 2^WIDEST_WORD. */
enum { WIDEST_WORD = 256, COEFFICIENT_BITS = 320, COEFFICIENT_LIMBS = COEFFICIENT_BITS / GMP_LIMB_BITS };
typedef struct {
    mp_limb_t limb[COEFFICIENT_LIMBS];
} coefficient;

coefficient coefficient_of(int small);
coefficient coefficient_power(unsigned exponent); /* of two */
coefficient coefficient_sum(coefficient a, coefficient b);
coefficient coefficient_negated(coefficient a);
coefficient coefficient_product(coefficient a, coefficient b);
/* Divided by 2^exponent, and rounded down. */
coefficient coefficient_shifted(coefficient a, unsigned exponent);
/* The number from -2^(width - 1) to 2^(width - 1) - 1 that is congruent to it modulo 2^width. */
coefficient coefficient_reduced(coefficient a, unsigned width);
/* A blank, the sign, and hexadecimal digits. */
void coefficient_write(text *out, coefficient a);

static inline bool coefficient_bit(coefficient a, unsigned i) {
    return a.limb[i / GMP_LIMB_BITS] >> i % GMP_LIMB_BITS & 1;
}
static inline bool coefficient_is_negative(coefficient a) { return coefficient_bit(a, COEFFICIENT_BITS - 1); }
static inline bool coefficient_is_zero(coefficient a) { return mpn_zero_p(a.limb, COEFFICIENT_LIMBS); }

#endif
