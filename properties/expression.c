/* Makes expressions and constants, within limits on their width, depth and number. */
#include "properties/expression.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_WORK = 4000000, POLL_INTERVAL = 4096, TALLEST_EXPRESSION = 2000, BITS_PER_WORK = 16 };

void expression_spend(expression_store *store, place where, size_t work) {
    if ((store->work + work) / POLL_INTERVAL != store->work / POLL_INTERVAL) pool_poll(store->pool);
    store->work += work;
    if (store->work > MOST_WORK)
        fail_at(store->pool, where, "the definitions and cases expand to more than %d terms", MOST_WORK);
}

static bool is_logical(const expression *t) {
    switch (t->kind) {
    case EXPR_NOT:
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_CHOICE:
    case EXPR_NEXT:
    case EXPR_DURING:
    case EXPR_ALWAYS:
    case EXPR_UNTIL: return t->width == 1;
    default: return t->kind == EXPR_FAULT;
    }
}

static void inherit_openness(pool *p, expression *t) {
    t->open = t->kind == EXPR_ALWAYS || (t->kind == EXPR_UNTIL && t->number == NO_BOUND);
    t->open_weakens = !t->open || t->kind == EXPR_ALWAYS;
    for (size_t i = 0; i < t->count; i++) {
        if (!t->operands[i]->open) continue;
        if (!is_logical(t))
            fail_at(p, t->where, "'always' and an 'until' without a bound can be joined only by and, or, not and if");
        bool negates = t->kind == EXPR_NOT || (t->kind == EXPR_CHOICE && i == 0);
        t->open = true;
        t->open_weakens &= t->operands[i]->open_weakens && !negates;
    }
}

const expression *expression_new(expression_store *store, expression made) {
    pool *p = store->pool;
    expression_spend(store, made.where, 1 + made.count + made.width / BITS_PER_WORK);
    if (made.width > WIDEST_VALUE) fail_at(p, made.where, "this value is wider than %d bits", WIDEST_VALUE);
    made.id = store->count++;
    made.height = made.ahead = 0;
    for (size_t i = 0; i < made.count; i++) {
        const expression *operand = made.operands[i];
        if (operand->height >= made.height) made.height = operand->height + 1;
        if (operand->ahead > made.ahead) made.ahead = operand->ahead;
    }
    if (made.height > TALLEST_EXPRESSION) fail_at(p, made.where, "this is nested too deeply");
    if (made.kind == EXPR_NEXT || made.kind == EXPR_DURING || (made.kind == EXPR_UNTIL && made.number != NO_BOUND))
        made.ahead += (uint32_t)made.number;
    if (made.ahead >= LONGEST_ASSERTION) fail_at(p, made.where, "this spans more than %d cycles", LONGEST_ASSERTION);
    inherit_openness(p, &made);
    made.operands = made.count ? pool_copy(p, made.operands, made.count, sizeof *made.operands) : NULL;
    return pool_copy(p, &made, 1, sizeof made);
}

const expression *expression_like(expression_store *store, const expression *model, expression made) {
    made.width = model->width;
    made.is_signed = model->is_signed;
    made.unsized = model->unsized;
    return expression_new(store, made);
}

static expression constant_of(pool *p, place where, int64_t number, uint32_t width, bool is_signed) {
    bool *bits = NEW_ARRAY(p, bool, width);
    for (uint32_t i = 0; i < width; i++) bits[i] = i < UNSIZED_WIDTH ? (uint64_t)number >> i & 1 : number < 0;
    return (expression){.kind = EXPR_CONSTANT, .where = where, .width = width, .is_signed = is_signed, .bits = bits};
}

const expression *expression_constant(expression_store *store, place where, int64_t number, uint32_t width,
                                      bool is_signed) {
    return expression_new(store, constant_of(store->pool, where, number, width, is_signed));
}

const expression *expression_integer(expression_store *store, place where, int64_t number) {
    expression made = constant_of(store->pool, where, number, UNSIZED_WIDTH, true);
    made.unsized = true;
    return expression_new(store, made);
}

const expression *expression_truth(expression_store *store, place where, bool truth) {
    return expression_constant(store, where, truth, 1, false);
}

const expression *expression_unknown(expression_store *store, place where, const char *origin, uint32_t width,
                                     bool is_signed) {
    return expression_new(store, (expression){.kind = EXPR_UNKNOWN,
                                              .where = where,
                                              .width = width ? width : UNSIZED_WIDTH,
                                              .is_signed = is_signed || !width,
                                              .unsized = !width,
                                              .name = origin});
}

bool expression_is_number(const expression *t, int64_t *number) {
    if (t->kind != EXPR_CONSTANT) return false;
    bool negative = t->is_signed && t->bits[t->width - 1];
    uint64_t word = negative ? UINT64_MAX : 0;
    for (uint32_t i = 0; i < t->width; i++) {
        if (t->bits[i] == negative) continue;
        if (i >= UNSIZED_WIDTH - 1) return false;
        word ^= UINT64_C(1) << i;
    }
    *number = (int64_t)word;
    return true;
}

bool expression_is(const expression *t, bool truth) {
    return t->kind == EXPR_CONSTANT && t->width == 1 && t->bits[0] == truth;
}

typedef struct {
    uint32_t width; /* 0 if it has none */
    bool is_signed;
    unsigned base;
    const char *digits;
} literal_parts;

static literal_parts split_literal(pool *p, place where, const char *literal) {
    static const char letters[] = "bodh";
    static const unsigned bases[] = {2, 8, 10, 16};
    const char *tick = strchr(literal, '\'');
    if (!tick) {
        int prefix = literal[0] == '0' ? tolower((unsigned char)literal[1]) : 0;
        unsigned base = prefix == 'x' ? 16 : prefix == 'b' ? 2 : 10;
        return (literal_parts){.base = base, .digits = literal + (base == 10 ? 0 : 2)};
    }
    char *end;
    unsigned long width = strtoul(literal, &end, 10);
    if (end != tick || (tick != literal && (width < 1 || width > WIDEST_VALUE)))
        fail_at(p, where, "the width of %s must be from 1 to %d", literal, WIDEST_VALUE);
    bool is_signed = tolower((unsigned char)tick[1]) == 's';
    const char *letter = tick + 1 + is_signed,
               *known = *letter ? strchr(letters, tolower((unsigned char)*letter)) : NULL;
    if (!known) fail_at(p, where, "%s lacks its base: b, o, d or h", literal);
    return (literal_parts){(uint32_t)width, is_signed, bases[known - letters], letter + 1};
}

/* bits = bits * base + digit; false if that overflows. */
static bool push_digit(bool *bits, uint32_t width, unsigned base, unsigned digit) {
    unsigned carry = digit;
    for (uint32_t i = 0; i < width; i++, carry >>= 1) {
        carry += bits[i] * base;
        bits[i] = carry & 1;
    }
    return !carry;
}

const expression *expression_literal(expression_store *store, place where, const char *literal) {
    pool *p = store->pool;
    if (strcmp(literal, "'0") == 0 || strcmp(literal, "'1") == 0)
        return expression_integer(store, where, '0' - literal[1]);
    if (strcmp(literal, "'x") == 0 || strcmp(literal, "'X") == 0)
        return expression_unknown(store, where, "'x", 0, true);
    literal_parts parts = split_literal(p, where, literal);
    if (!parts.digits[strspn(parts.digits, "_")]) fail_at(p, where, "%s has no digits", literal);
    if (!parts.digits[strspn(parts.digits, "xX_")])
        return expression_unknown(store, where, "'x", parts.width, parts.is_signed);

    uint32_t width = parts.width ? parts.width : UNSIZED_WIDTH;
    bool *bits = NEW_ARRAY(p, bool, width);
    for (const char *c = parts.digits; *c; c++) {
        if (*c == '_') continue;
        int lower = tolower((unsigned char)*c);
        unsigned digit = isdigit(lower) ? (unsigned)(lower - '0') : (unsigned)(lower - 'a' + 10);
        if (!isxdigit(lower) || digit >= parts.base) fail_at(p, where, "'%c' is no digit of %s", *c, literal);
        expression_spend(store, where, width / (BITS_PER_WORK * BITS_PER_WORK));
        if (push_digit(bits, width - !parts.width, parts.base, digit)) continue;
        if (parts.width) fail_at(p, where, "%s does not fit in its %u bits", literal, width);
        fail_at(p, where, "%s is too large for a plain number; give it a width, as in 64'h...", literal);
    }
    return expression_new(store, (expression){.kind = EXPR_CONSTANT,
                                              .where = where,
                                              .width = width,
                                              .is_signed = parts.is_signed || !parts.width,
                                              .unsized = !parts.width,
                                              .bits = bits});
}
