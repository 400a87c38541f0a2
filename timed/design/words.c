/* Arithmetic on words of bits, and Verilog's literals. */
#include "timed/design/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/literal.h"

static timed_expr with_number(timed_model *m, timed_operator op, timed_expr a, int64_t b) {
    return timed_binary(m, op, a, timed_number(m, b));
}

timed_expr word_wrapped(timed_model *m, timed_expr value, value_type type) {
    int64_t mask = word_mask(type.width), half = type.is_signed ? mask / 2 + 1 : 0;
    if (m->exprs.at[value].low >= -half && m->exprs.at[value].high <= mask - half) return value;
    timed_expr biased = with_number(m, TIMED_BIT_AND, with_number(m, TIMED_ADD, value, half), mask);
    return with_number(m, TIMED_SUBTRACT, biased, half);
}

timed_expr word_unsigned(timed_model *m, timed_expr value, uint32_t width) {
    return word_wrapped(m, value, (value_type){width, false});
}

timed_expr word_power_of_two(timed_model *m, timed_expr exponent, uint32_t most) {
    timed_expr powers[WIDEST_WORD + 1];
    if (m->exprs.at[exponent].op == TIMED_NUMBER && (uint64_t)m->exprs.at[exponent].value <= most)
        return timed_number(m, INT64_C(1) << m->exprs.at[exponent].value);
    for (uint32_t i = 0; i <= most; i++) powers[i] = timed_number(m, INT64_C(1) << i);
    return timed_select(m, exponent, powers, most + 1);
}

/* The bits that will be shifted out go first, so that the product stays small. */
timed_expr word_shifted_left(timed_model *m, timed_expr value, timed_expr amount, value_type type) {
    timed_expr factor = word_power_of_two(m, amount, type.width);
    timed_expr staying = timed_binary(m, TIMED_DIVIDE, timed_number(m, word_mask(type.width)), factor);
    return word_wrapped(m, timed_binary(m, TIMED_MULTIPLY, timed_binary(m, TIMED_BIT_AND, value, staying), factor),
                        type);
}

timed_expr word_shifted_right(timed_model *m, timed_expr value, timed_expr amount, value_type type) {
    timed_expr divisor = word_power_of_two(m, amount, type.width);
    if (m->exprs.at[value].low < 0) {
        timed_expr lost = timed_binary(m, TIMED_BIT_AND, value, with_number(m, TIMED_SUBTRACT, divisor, 1));
        value = timed_binary(m, TIMED_SUBTRACT, value, lost);
    }
    return timed_binary(m, TIMED_DIVIDE, value, divisor);
}

timed_expr word_count_ones(timed_model *m, timed_expr value, uint32_t width) {
    timed_expr count = TIMED_FALSE;
    for (uint32_t i = 0; i < width; i++) {
        timed_expr bit = with_number(m, TIMED_BIT_AND, value, INT64_C(1) << i);
        count = timed_binary(m, TIMED_ADD, timed_or(m, TIMED_FALSE, bit), count);
    }
    return count;
}

static int64_t value_of_digits(pool *p, const syntax *number, const char *written) {
    const char *binary = literal_binary(p, written);
    if (!binary) fail_at(p, number->where, "'%s' is no whole number", number->text);
    if (strlen(binary) >= WIDEST_WORD)
        fail_at(p, number->where, "'%s' is too large: values have at most %d bits", number->text, WIDEST_WORD);
    return strtoll(binary, NULL, 2);
}

/* `digits` follow the base. A wildcard in front fills the width. */
static void read_based(pool *p, const syntax *number, char base, const char *digits, word_literal *out) {
    if (strpbrk(digits, "xX"))
        fail_at(p, number->where, "x is outside the subset; for an unknown value, use a free input");
    char *known = pool_printf(p, "'%c%s", base, digits), *wild = pool_printf(p, "%s", known);
    for (size_t i = 2; known[i]; i++) {
        bool is_wild = tolower(base) == 'b' && strchr("zZ?", known[i]);
        if (known[i] != '_') wild[i] = is_wild ? '1' : '0';
        if (is_wild) known[i] = '0';
    }
    out->value = value_of_digits(p, number, known);
    out->wildcards = value_of_digits(p, number, wild);
    if (wild[2] == '1') out->wildcards |= -(INT64_C(1) << (63 - __builtin_clzll((uint64_t)out->wildcards)));
}

word_literal word_of_literal(pool *p, const syntax *number) {
    const char *written = number->text, *tick = strchr(written, '\'');
    if (!strcmp(written, "'0") || !strcmp(written, "'1")) return (word_literal){{1, false}, '0' - written[1], 0, true};
    word_literal out = {.type = {INTEGER_WIDTH, !tick || tick[1] == 's'}};
    const char *base = tick ? tick + 1 + out.type.is_signed : NULL;
    if (base && !*base) fail_at(p, number->where, "'%s' lacks its base and digits", written);
    if (base)
        read_based(p, number, *base, base + 1, &out);
    else
        out.value = value_of_digits(p, number, written);
    if (tick && tick > written) {
        int64_t width = value_of_digits(p, number, pool_printf(p, "%.*s", (int)(tick - written), written));
        if (width < 1 || width > WIDEST_WORD) fail_at(p, number->where, "a number has 1 to %d bits", WIDEST_WORD);
        out.type.width = (uint32_t)width;
    } else if (out.value > (tick ? UINT32_MAX : INT32_MAX)) {
        out.type.width = WIDEST_WORD;
    }
    return out;
}
