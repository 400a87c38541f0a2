/* Exact arithmetic on times: each operation is done in 128 bits and then reduced. */
#include "timed/model/rational.h"

#include <inttypes.h>

typedef __int128 wide;
enum { MOST_DIGITS = 18 };

static wide magnitude(wide n) { return n < 0 ? -n : n; }

static rational reduced(pool *p, wide numerator, wide denominator) {
    wide divisor = magnitude(denominator);
    for (wide rest = magnitude(numerator); rest;) {
        wide next = divisor % rest;
        divisor = rest;
        rest = next;
    }
    if (!denominator || !divisor) fail_at(p, NOWHERE, "a time is divided by zero");
    if (denominator < 0) divisor = -divisor;
    numerator /= divisor;
    denominator /= divisor;
    if ((magnitude(numerator) | denominator) >> 62)
        fail_at(p, NOWHERE, "an exact time needs more than 62 bits; use constants with fewer digits");
    return (rational){(int64_t)numerator, (int64_t)denominator};
}

rational rational_of(pool *p, int64_t numerator, int64_t denominator) { return reduced(p, numerator, denominator); }

rational rational_add(pool *p, rational a, rational b) {
    return reduced(p, (wide)a.numerator * b.denominator + (wide)b.numerator * a.denominator,
                   (wide)a.denominator * b.denominator);
}

rational rational_subtract(pool *p, rational a, rational b) { return rational_add(p, a, rational_negated(b)); }

rational rational_multiply(pool *p, rational a, rational b) {
    return reduced(p, (wide)a.numerator * b.numerator, (wide)a.denominator * b.denominator);
}

rational rational_divide(pool *p, rational a, rational b) {
    return reduced(p, (wide)a.numerator * b.denominator, (wide)a.denominator * b.numerator);
}

int rational_compare(rational a, rational b) {
    wide left = (wide)a.numerator * b.denominator, right = (wide)b.numerator * a.denominator;
    return (left > right) - (left < right);
}

int64_t rational_common_denominator(pool *p, int64_t whole, rational a) {
    return reduced(p, (wide)whole * reduced(p, whole, a.denominator).denominator, 1).numerator;
}

const char *rational_text(pool *p, rational a) {
    if (a.denominator == 1) return pool_printf(p, "%" PRId64, a.numerator);
    return pool_printf(p, "%" PRId64 "/%" PRId64, a.numerator, a.denominator);
}

/* Appends digits to *number, and returns their count; 0 if there are none or too many. */
static int take_digits(const char **at, int64_t *number, int room) {
    int count = 0;
    for (; **at >= '0' && **at <= '9'; ++*at) {
        if (++count > room) return 0;
        *number = *number * 10 + (**at - '0');
    }
    return count;
}

bool rational_parse(pool *p, const char *string, rational *out) {
    bool negative = *string == '-';
    const char *at = string + negative;
    int64_t numerator = 0, denominator = 1;
    int digits = take_digits(&at, &numerator, MOST_DIGITS);
    if (!digits) return false;
    if (*at == '.') {
        at++;
        int decimals = take_digits(&at, &numerator, MOST_DIGITS - digits);
        if (!decimals) return false;
        while (decimals--) denominator *= 10;
    } else if (*at == '/') {
        at++;
        denominator = 0;
        if (!take_digits(&at, &denominator, MOST_DIGITS) || !denominator) return false;
    }
    if (*at) return false;
    *out = reduced(p, negative ? -numerator : numerator, denominator);
    return true;
}
