/* The coefficients of polynomials, on GMP's limbs. They have a fixed size, so that they live in pools. */
#include "logic/algebra/coefficient.h"

static const mp_limb_t all_ones = ~(mp_limb_t)0;

coefficient coefficient_of(int small) {
    coefficient a = {{(mp_limb_t)small}};
    for (size_t i = 1; i < COEFFICIENT_LIMBS && small < 0; i++) a.limb[i] = all_ones;
    return a;
}

coefficient coefficient_power(unsigned exponent) {
    coefficient a = {{0}};
    a.limb[exponent / GMP_LIMB_BITS] = (mp_limb_t)1 << exponent % GMP_LIMB_BITS;
    return a;
}

coefficient coefficient_sum(coefficient a, coefficient b) {
    mpn_add_n(a.limb, a.limb, b.limb, COEFFICIENT_LIMBS);
    return a;
}

coefficient coefficient_negated(coefficient a) {
    mpn_neg(a.limb, a.limb, COEFFICIENT_LIMBS);
    return a;
}

coefficient coefficient_product(coefficient a, coefficient b) {
    coefficient product = {{0}};
    for (mp_size_t i = 0; i < COEFFICIENT_LIMBS; i++)
        if (b.limb[i]) mpn_addmul_1(product.limb + i, a.limb, COEFFICIENT_LIMBS - i, b.limb[i]);
    return product;
}

coefficient coefficient_shifted(coefficient a, unsigned exponent) {
    for (unsigned done = 0; done < exponent; done++) mpn_rshift(a.limb, a.limb, COEFFICIENT_LIMBS, 1);
    return coefficient_reduced(a, COEFFICIENT_BITS - exponent);
}

coefficient coefficient_reduced(coefficient a, unsigned width) {
    unsigned sign = width - 1;
    mp_limb_t fill = coefficient_bit(a, sign) ? all_ones : 0, above = all_ones << sign % GMP_LIMB_BITS;
    for (size_t i = sign / GMP_LIMB_BITS; i < COEFFICIENT_LIMBS; i++, above = all_ones)
        a.limb[i] = (a.limb[i] & ~above) | (fill & above);
    return a;
}

void coefficient_write(text *out, coefficient a) {
    enum { DIGIT_BITS = 4, BASE = 1 << DIGIT_BITS };
    unsigned char digits[COEFFICIENT_BITS / DIGIT_BITS + 1] = {0};
    text_put(out, coefficient_is_negative(a) ? " -" : " +");
    if (coefficient_is_negative(a)) a = coefficient_negated(a);
    mp_size_t limbs = COEFFICIENT_LIMBS;
    while (limbs && !a.limb[limbs - 1]) limbs--;
    size_t count = limbs ? mpn_get_str(digits, BASE, a.limb, limbs) : 1;
    for (size_t i = 0; i < count; i++) text_char(out, "0123456789abcdef"[digits[i]]);
}
