/* Exact decimal numbers, with the decimal marks and groups of thousands of any locale. */
#include "base/decimal.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "base/vec.h"

enum { MOST_DIGITS = 100, MOST_EXPONENT_DIGITS = 3, GROUP = 3 };
static const char digits[] = "0123456789";

static void clear_ratio(void *ratio) { mpq_clear(ratio); }

mpq_ptr ratio_new(pool *p) {
    mpq_ptr ratio = pool_alloc(p, 1, sizeof(mpq_t));
    mpq_init(ratio);
    pool_defer(p, clear_ratio, ratio);
    return ratio;
}

const char *ratio_text(pool *p, mpq_srcptr ratio) {
    size_t room = mpz_sizeinbase(mpq_numref(ratio), 10) + mpz_sizeinbase(mpq_denref(ratio), 10) + 3;
    return mpq_get_str(NEW_ARRAY(p, char, room), 10, ratio);
}

bool decimal_value(mpq_ptr value, const char *plain) {
    size_t whole = strspn(plain, digits);
    const char *fraction = plain + whole + (plain[whole] == '.');
    size_t places = strspn(fraction, digits);
    const char *rest = fraction + places;
    if (!(whole + places) || whole + places > MOST_DIGITS) return false;
    long exponent = 0;
    if (*rest) {
        const char *power = rest + 1 + (rest[1] == '+' || rest[1] == '-');
        size_t length = strspn(power, digits);
        if (!strchr("eE", *rest) || !length || length > MOST_EXPONENT_DIGITS || power[length]) return false;
        exponent = strtol(rest + 1, NULL, 10);
    }
    char significand[MOST_DIGITS + 1] = {0};
    memcpy(significand, plain, whole);
    memcpy(significand + whole, fraction, places);
    exponent -= (long)places;
    mpz_set_str(mpq_numref(value), significand, 10);
    mpz_ui_pow_ui(mpq_denref(value), 10, (unsigned long)labs(exponent));
    if (exponent > 0) {
        mpz_mul(mpq_numref(value), mpq_numref(value), mpq_denref(value));
        mpz_set_ui(mpq_denref(value), 1);
    }
    mpq_canonicalize(value);
    return true;
}

bool ratio_value(mpq_ptr value, const char *written) {
    const char *slash = written + strspn(written, digits);
    if (*slash != '/') return decimal_value(value, written);
    if (slash[1 + strspn(slash + 1, digits)] || mpq_set_str(value, written, 10) != 0) return false;
    if (mpz_sgn(mpq_denref(value)) == 0) {
        mpq_set_ui(value, 0, 1);
        return false;
    }
    mpq_canonicalize(value);
    return true;
}

const char *decimal_text(pool *p, mpq_srcptr value) {
    mpq_ptr shifted = ratio_new(p);
    mpq_set(shifted, value);
    size_t places = 0;
    for (; mpz_cmp_ui(mpq_denref(shifted), 1) != 0 && places < MOST_DIGITS; places++) {
        mpz_mul_ui(mpq_numref(shifted), mpq_numref(shifted), 10);
        mpq_canonicalize(shifted);
    }
    const char *all = ratio_text(p, shifted);
    size_t length = strlen(all);
    if (places == MOST_DIGITS) return ratio_text(p, value);
    if (length > MOST_DIGITS) return pool_printf(p, "%s/1%.*d", all, (int)places, 0);
    if (length <= places) return pool_printf(p, "0.%.*d%s", (int)(places - length), 0, all);
    return pool_printf(p, "%.*s%s%s", (int)(length - places), all, places ? "." : "", all + length - places);
}

char decimal_mark(const char *written) {
    const char *first = strpbrk(written, ".,"), *last = first;
    if (!first) return 0;
    while (strpbrk(last + 1, ".,")) last = strpbrk(last + 1, ".,");
    if (first != last) return (char)(*first != *last ? *last : *last == '.' ? ',' : '.');
    const char *start = written + (*written == '+');
    bool may_group = first > start && first - start <= GROUP && *start != '0' && strspn(first + 1, digits) == GROUP &&
                     !strpbrk(first, "eE");
    return (char)(may_group ? '?' : *first);
}

static size_t grouping_length(const char *at, char mark) {
    static const char *const signs[] = {" ", "'", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99", ".", ","};
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        size_t length = strlen(signs[i]);
        if (*at != mark && strncmp(at, signs[i], length) == 0 && strspn(at + length, digits) == GROUP) return length;
    }
    return 0;
}

size_t decimal_length(const char *written) {
    const char *end = written + (*written == '+');
    for (size_t step = 1; step; end += step) {
        step = strspn(end, "0123456789.,");
        if (!step && end > written) step = grouping_length(end, 0);
    }
    if (end == written || (*end != 'e' && *end != 'E')) return (size_t)(end - written);
    const char *power = end + 1 + (end[1] == '+' || end[1] == '-');
    return (size_t)((strspn(power, digits) ? power + strspn(power, digits) : end) - written);
}

const char *decimal_plain(pool *p, const char *written, char mark) {
    text plain = {.pool = p};
    bool in_whole_part = true;
    for (const char *c = written + (*written == '+'); *c; c++) {
        if (in_whole_part && plain.count && plain.at[0] != '0') c += grouping_length(c, mark);
        if (*c != mark && (*c == '.' || *c == ',')) return NULL;
        in_whole_part &= strchr(digits, *c) != NULL;
        text_char(&plain, (char)(*c == mark ? '.' : *c));
    }
    mpq_t value;
    mpq_init(value);
    bool valid = decimal_value(value, text_string(&plain));
    mpq_clear(value);
    return valid ? text_string(&plain) : NULL;
}

const char *decimal_hours(pool *p, const char *option_name, const char *written) {
    static const struct {
        const char *name;
        unsigned long hours, per;
    } units[] = {{"", 1, 1},     {"h", 1, 1},    {"d", 24, 1},      {"y", 8760, 1},
                 {"min", 1, 60}, {"s", 1, 3600}, {"ms", 1, 3600000}};
    size_t length = strspn(written, "0123456789.eE+-");
    const char *unit = written + length + strspn(written + length, " ");
    mpq_ptr value = ratio_new(p), scale = ratio_new(p);
    bool is_number = decimal_value(value, pool_printf(p, "%.*s", (int)length, written));
    for (size_t i = 0; is_number && i < COUNT_OF(units); i++) {
        if (strcasecmp(unit, units[i].name) != 0) continue;
        mpq_set_ui(scale, units[i].hours, units[i].per);
        mpq_mul(value, value, scale);
        return ratio_text(p, value);
    }
    fail_at(p, NOWHERE, "%s takes hours, or a number with the unit y, d, h, min, s or ms, not '%s'", option_name,
            written);
}
