/* Arithmetic on words of literals: ripple adders, array multipliers and long division. */
#include "logic/aig/words.h"

#include <string.h>

literal bit_xor(aig *g, literal a, literal b) {
    literal x = a & ~1u, y = b & ~1u, both = aig_and(g, x, y), neither = aig_and(g, x ^ 1, y ^ 1);
    return aig_and(g, both ^ 1, neither ^ 1) ^ ((a ^ b) & 1);
}

literal bit_choice(aig *g, literal condition, literal if_1, literal if_0) {
    if (if_1 == if_0) return if_1;
    if (if_1 == (if_0 ^ 1)) return bit_xor(g, condition, if_0);
    if (if_1 == LITERAL_1) return aig_or(g, condition, if_0);
    if (if_0 == LITERAL_1) return aig_or(g, condition ^ 1, if_1);
    literal taken = aig_and(g, condition, if_1);
    return aig_or(g, taken, aig_and(g, condition ^ 1, if_0));
}

literal bit_majority(aig *g, literal a, literal b, literal c) {
    if (is_constant(c)) return c ? aig_or(g, a, b) : aig_and(g, a, b);
    literal both = aig_and(g, a, b);
    return aig_or(g, both, aig_and(g, aig_or(g, a, b), c));
}

literal word_equal(aig *g, const literal *a, const literal *b, size_t width) {
    literal same = LITERAL_1;
    for (size_t i = 0; i < width; i++) same = aig_and(g, same, bit_xor(g, a[i], b[i]) ^ 1);
    return same;
}

literal word_is(aig *g, const literal *a, size_t width, bool is_signed, int64_t number) {
    enum { SIGN = 63 };
    literal same = LITERAL_1;
    for (size_t i = width > SIGN ? width + 1 : SIGN + 1; i-- > 0;) {
        literal bit = i < width ? a[i] : is_signed ? a[width - 1] : LITERAL_0;
        same = aig_and(g, same, bit ^ !((uint64_t)number >> (i < SIGN ? i : SIGN) & 1));
    }
    return same;
}

literal word_less(aig *g, const literal *a, const literal *b, size_t width, bool is_signed) {
    literal less = LITERAL_0;
    for (size_t i = 0; i < width; i++) {
        literal is_sign = is_signed && i + 1 == width;
        less = bit_majority(g, a[i] ^ 1 ^ is_sign, b[i] ^ is_sign, less);
    }
    return less;
}

/* Returns the sum, and leaves the new carry. */
static literal add_bits(aig *g, literal a, literal b, literal *carry) {
    literal sum = bit_xor(g, bit_xor(g, a, b), *carry);
    *carry = bit_majority(g, a, b, *carry);
    return sum;
}

literal word_add(aig *g, literal *out, const literal *a, const literal *b, size_t width, bool subtract) {
    literal carry = subtract;
    for (size_t i = 0; i < width; i++) out[i] = add_bits(g, a[i], b[i] ^ subtract, &carry);
    return carry;
}

static size_t without_extension(const literal *a, size_t width) {
    while (width > 1 && a[width - 1] == a[width - 2]) width--;
    return width;
}

/* Both are read as signed and cut to the bits that matter, so that extended operands cost no more than they must. The
 * products that hold one sign bit count negatively: -x is (not x) - 1, and `owed` gathers those ones. */
void word_multiply(aig *g, literal *out, const literal *a, const literal *b, size_t width) {
    size_t a_width = without_extension(a, width), b_width = without_extension(b, width);
    literal *owed = NEW_ARRAY(g->pool, literal, 2 * width), *row = owed + width;
    memset(out, 0, width * sizeof *out);
    for (size_t j = 0; j < b_width; j++) {
        pool_poll(g->pool);
        memset(row, 0, width * sizeof *row);
        for (size_t i = 0; i < a_width && i + j < width; i++) {
            row[i + j] = aig_and(g, a[i], b[j]);
            if ((i + 1 == a_width) == (j + 1 == b_width) || row[i + j] == LITERAL_0) continue;
            row[i + j] ^= 1;
            for (size_t k = i + j; k < width && !(owed[k] ^= 1);) k++;
        }
        word_add(g, out, out, row, width, false);
    }
    word_add(g, out, out, owed, width, true);
    pool_release(owed);
}

static void negate_if(aig *g, literal *out, const literal *a, size_t width, literal condition) {
    literal lower_ones = LITERAL_0;
    for (size_t i = 0; i < width; i++) {
        literal bit = a[i];
        out[i] = bit_xor(g, bit, aig_and(g, condition, lower_ones));
        lower_ones = aig_or(g, lower_ones, bit);
    }
}

void word_divide(aig *g, literal *out, const literal *a, const literal *b, size_t width, bool is_signed,
                 bool remainder) {
    literal a_sign = is_signed ? a[width - 1] : LITERAL_0, b_sign = is_signed ? b[width - 1] : LITERAL_0;
    size_t wide = width + 1;
    literal *rest = NEW_ARRAY(g->pool, literal, 3 * wide), *divisor = rest + wide, *reduced = divisor + wide;
    negate_if(g, out, a, width, a_sign);
    negate_if(g, divisor, b, width, b_sign);
    for (size_t i = width; i-- > 0;) {
        pool_poll(g->pool);
        memmove(rest + 1, rest, width * sizeof *rest);
        rest[0] = out[i];
        out[i] = word_add(g, reduced, rest, divisor, wide, true);
        for (size_t k = 0; k < width - i; k++) rest[k] = bit_choice(g, out[i], reduced[k], rest[k]);
    }
    negate_if(g, out, remainder ? rest : out, width, remainder ? a_sign : bit_xor(g, a_sign, b_sign));
    pool_release(rest);
}

void word_shift(aig *g, literal *out, const literal *a, size_t width, const literal *amount, size_t amount_width,
                bool left, literal fill) {
    memcpy(out, a, width * sizeof *out);
    literal too_far = LITERAL_0;
    size_t stage = 0;
    for (size_t step = 1; stage < amount_width && step < width; stage++, step *= 2)
        for (size_t n = 0; n < width; n++) {
            size_t i = left ? width - 1 - n : n;
            out[i] = bit_choice(g, amount[stage], n + step >= width ? fill : out[left ? i - step : i + step], out[i]);
        }
    for (; stage < amount_width; stage++) too_far = aig_or(g, too_far, amount[stage]);
    for (size_t i = 0; i < width; i++) out[i] = bit_choice(g, too_far, fill, out[i]);
}
