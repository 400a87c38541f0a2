/* The operators of assertions, and their rules for width and sign. */
#include "properties/operators.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"

static bool is(const char *symbol, const char *other) { return strcmp(symbol, other) == 0; }

static bool is_plain_constant(const expression *t, int64_t *number) {
    return t->unsized && expression_is_number(t, number);
}

void require_sized(expression_store *store, place where, const expression *a) {
    if (a->unsized) fail_at(store->pool, where, "a plain number has no width; write it as 8'd5 or zext(5, 8)");
}

int64_t as_number(expression_store *store, place where, const expression *a, const char *what, int64_t least,
                  int64_t most) {
    int64_t number;
    if (!expression_is_number(a, &number)) fail_at(store->pool, where, "%s must be a constant number", what);
    if (number < least || number > most)
        fail_at(store->pool, where, "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, what, least, most,
                number);
    return number;
}

const expression *apply_resize(expression_store *store, place where, const expression *a, uint32_t width,
                               bool is_signed) {
    int64_t number;
    if (expression_is_number(a, &number)) return expression_constant(store, where, number, width, is_signed);
    return expression_new(
        store, (expression){.kind = EXPR_RESIZE, .where = where, .width = width, .is_signed = is_signed, OPERANDS(a)});
}

/* With `wraps`, an unsigned value may be written as a negative number, as in x == -1 and x & ~3. */
static const expression *fit(expression_store *store, const expression *a, const expression *model, bool wraps) {
    uint32_t width = model->width;
    bool is_signed = model->is_signed;
    int64_t number;
    if (a->kind == EXPR_UNKNOWN) return expression_unknown(store, a->where, a->name, width, is_signed);
    if (a->kind == EXPR_CHOICE)
        return apply_choice(store, a->where, a->operands[0], fit(store, a->operands[1], model, wraps),
                            fit(store, a->operands[2], model, wraps));
    if (!expression_is_number(a, &number))
        return expression_like(store, model,
                               (expression){.kind = EXPR_FIT, .where = a->where, .number = wraps, OPERANDS(a)});
    uint32_t magnitude = width - is_signed;
    bool fits = magnitude >= UNSIZED_WIDTH - 1 || (number < 0 ? ~number : number) >> magnitude == 0;
    if (!fits || (number < 0 && !is_signed && !wraps))
        fail_at(store->pool, a->where, "%" PRId64 " does not fit in %u %s bit%s", number, width,
                is_signed ? "signed" : "unsigned", plural(width));
    return expression_constant(store, a->where, number, width, is_signed);
}

static void require_same_width(expression_store *store, place where, const char *symbol, const expression *a,
                               const expression *b) {
    if (a->width != b->width)
        fail_at(store->pool, where,
                "'%s' has %u bit%s on its left and %u on its right; extend one with zext or sext, or slice the other",
                symbol, a->width, plural(a->width), b->width);
}

const expression *as_like(expression_store *store, place where, const char *symbol, const expression *a,
                          const expression *model) {
    if (a->unsized) return fit(store, a, model, true);
    require_same_width(store, where, symbol, model, a);
    return a;
}

/* Brings both to one type. Where the result depends on signedness, that must agree too. */
static void unify(expression_store *store, place where, const char *symbol, const expression **a, const expression **b,
                  bool ordered) {
    if ((*a)->unsized && !(*b)->unsized) *a = fit(store, *a, *b, !ordered);
    if ((*b)->unsized && !(*a)->unsized) *b = fit(store, *b, *a, !ordered);
    require_same_width(store, where, symbol, *a, *b);
    if (ordered && (*a)->is_signed != (*b)->is_signed)
        fail_at(store->pool, where, "'%s' mixes a signed and an unsigned value; convert one with signed or unsigned",
                symbol);
}

static const expression *unsigned_one(const expression *a, const expression *b) { return a->is_signed ? b : a; }

const expression *as_condition(expression_store *store, place where, const expression *a) {
    if (a->unsized) return fit(store, a, expression_truth(store, where, true), false);
    if (a->width != 1)
        fail_at(store->pool, where, "a condition has one bit, and this has %u; compare it with something", a->width);
    return a;
}

const expression *as_nonzero(expression_store *store, place where, const expression *a) {
    return a->width == 1 ? a : apply_binary(store, where, "!=", a, expression_integer(store, where, 0));
}

const expression *apply_not(expression_store *store, place where, const expression *a) {
    int64_t number;
    if (is_plain_constant(a, &number)) return expression_integer(store, where, ~number);
    if (expression_is_number(a, &number)) return expression_constant(store, where, ~number, a->width, a->is_signed);
    return expression_like(store, a, (expression){.kind = EXPR_NOT, .where = where, OPERANDS(a)});
}

const expression *apply_junction(expression_store *store, place where, expression_kind kind,
                                 const expression *const *conditions, size_t count) {
    bool neutral = kind == EXPR_AND, all_constant = true;
    expression_vec kept = {0};
    for (size_t i = 0; i < count; i++) {
        all_constant &= conditions[i]->kind == EXPR_CONSTANT;
        if (!expression_is(conditions[i], neutral)) vec_push(store->pool, &kept, conditions[i]);
    }
    if (all_constant || !kept.count) return expression_truth(store, where, kept.count ? !neutral : neutral);
    return expression_new(store, (expression){.kind = kind,
                                              .sort = kept.at[0]->sort,
                                              .where = where,
                                              .width = 1,
                                              .operands = kept.at,
                                              .count = kept.count});
}

const expression *apply_choice(expression_store *store, place where, const expression *condition,
                               const expression *if_1, const expression *if_0) {
    unify(store, where, ":", &if_1, &if_0, false);
    const expression *model = unsigned_one(if_1, if_0);
    if (condition->kind == EXPR_CONSTANT && if_1->is_signed == if_0->is_signed) return condition->bits[0] ? if_1 : if_0;
    return expression_like(store, model,
                           (expression){.kind = EXPR_CHOICE,
                                        .sort = if_1->sort ? if_1->sort : if_0->sort,
                                        .where = where,
                                        OPERANDS(condition, if_1, if_0)});
}

const expression *apply_concat(expression_store *store, place where, const expression *const *parts, size_t count) {
    uint32_t width = 0;
    for (size_t i = 0; i < count && width <= WIDEST_VALUE; i++) {
        require_sized(store, parts[i]->where, parts[i]);
        width += parts[i]->width;
    }
    return expression_new(
        store, (expression){.kind = EXPR_CONCAT, .where = where, .width = width, .operands = parts, .count = count});
}

const expression *apply_slice(expression_store *store, place where, const expression *a, int64_t low, int64_t width) {
    if (low < 0 || low + width > a->width)
        fail_at(store->pool, where, "there is no bit %" PRId64 " in a value of %u bit%s",
                low < 0 ? low : low + width - 1, a->width, plural(a->width));
    expression made = {.kind = EXPR_SLICE, .where = where, .width = (uint32_t)width, .number = low, OPERANDS(a)};
    if (a->kind != EXPR_CONSTANT) return expression_new(store, made);
    return expression_new(
        store, (expression){.kind = EXPR_CONSTANT, .where = where, .width = made.width, .bits = a->bits + low});
}

const expression *apply_select(expression_store *store, place where, const expression *index, int64_t first,
                               expression_vec choices) {
    const expression *model = choices.at[0];
    expression_vec operands = {0};
    vec_push(store->pool, &operands, index);
    vec_push(store->pool, &operands, expression_unknown(store, where, "an index out of range", model->width, false));
    vec_each (choice, &choices) {
        if ((*choice)->width != model->width) fail_at(store->pool, where, "the elements here differ in width");
        vec_push(store->pool, &operands, *choice);
    }
    return expression_like(
        store, model,
        (expression){
            .kind = EXPR_SELECT, .where = where, .number = first, .operands = operands.at, .count = operands.count});
}

static const expression *reduce(expression_store *store, place where, char symbol, const expression *a) {
    require_sized(store, where, a);
    if (symbol == '|') return as_nonzero(store, where, a);
    if (symbol == '&') return apply_binary(store, where, "==", a, expression_integer(store, where, -1));
    return expression_new(store, (expression){.kind = EXPR_PARITY, .where = where, .width = 1, OPERANDS(a)});
}

const expression *apply_unary(expression_store *store, place where, const char *symbol, const expression *a) {
    if (is(symbol, "+")) return a;
    if (is(symbol, "-")) return apply_binary(store, where, "-", expression_integer(store, where, 0), a);
    if (is(symbol, "~")) return apply_not(store, where, a);
    if (is(symbol, "!")) return apply_not(store, where, as_nonzero(store, where, a));
    const expression *reduced = reduce(store, where, symbol[symbol[0] == '~'], a);
    return symbol[1] ? apply_not(store, where, reduced) : reduced;
}

static int64_t fold(pool *p, place where, expression_kind kind, int64_t a, int64_t b) {
    int64_t result = 0;
    bool overflows = false;
    switch (kind) {
    case EXPR_AND: return a & b;
    case EXPR_OR: return a | b;
    case EXPR_XOR: return a ^ b;
    case EXPR_ADD: overflows = __builtin_add_overflow(a, b, &result); break;
    case EXPR_SUBTRACT: overflows = __builtin_sub_overflow(a, b, &result); break;
    case EXPR_MULTIPLY: overflows = __builtin_mul_overflow(a, b, &result); break;
    case EXPR_SHIFT_RIGHT: return a >> (b < UNSIZED_WIDTH ? b : UNSIZED_WIDTH - 1);
    case EXPR_SHIFT_LEFT:
        overflows = b >= UNSIZED_WIDTH - 1 || __builtin_mul_overflow(a, INT64_C(1) << b, &result);
        break;
    default:
        if (!b) fail_at(p, where, "this divides by 0");
        overflows = a == INT64_MIN && b == -1;
        if (!overflows) result = kind == EXPR_DIVIDE ? a / b : a % b;
    }
    if (overflows) fail_at(p, where, "the result is too large for a plain number; give the operands a width");
    return result;
}

static const expression *arithmetic(expression_store *store, place where, const char *symbol, expression_kind kind,
                                    const expression *a, const expression *b) {
    int64_t x, y;
    bool divides = kind == EXPR_DIVIDE || kind == EXPR_REMAINDER;
    if (is_plain_constant(a, &x) && is_plain_constant(b, &y))
        return expression_integer(store, where, fold(store->pool, where, kind, x, y));
    unify(store, where, symbol, &a, &b, divides);
    const expression *result =
        expression_like(store, unsigned_one(a, b), (expression){.kind = kind, .where = where, OPERANDS(a, b)});
    if (!divides) return result;
    const expression *undefined =
        expression_like(store, a, (expression){.kind = EXPR_UNKNOWN, .where = where, .name = "a division by 0"});
    return apply_choice(store, where, as_nonzero(store, where, b), result, undefined);
}

static const expression *shift(expression_store *store, place where, const char *symbol, const expression *a,
                               const expression *b) {
    expression_kind kind = symbol[0] == '<' ? EXPR_SHIFT_LEFT : EXPR_SHIFT_RIGHT;
    int64_t x, y;
    if (is_plain_constant(b, &y)) as_number(store, b->where, b, "a shift", 0, INT64_MAX);
    if (is_plain_constant(a, &x) && expression_is_number(b, &y) && y >= 0)
        return expression_integer(store, where, fold(store->pool, where, kind, x, y));
    bool keeps_sign = a->unsized || (a->is_signed && is(symbol, ">>>"));
    return expression_like(store, a, (expression){.kind = kind, .where = where, .number = keeps_sign, OPERANDS(a, b)});
}

static const expression *power(expression_store *store, place where, const expression *base,
                               const expression *exponent) {
    int64_t known;
    bool constant = expression_is_number(exponent, &known);
    if (constant ? known < 0 : exponent->is_signed) fail_at(store->pool, where, "an exponent must not be signed");
    const expression *result = base->unsized ? expression_integer(store, where, 1)
                                             : expression_constant(store, where, 1, base->width, base->is_signed);
    for (uint32_t i = exponent->width; i-- > 0;) {
        if (constant && (i >= UNSIZED_WIDTH || !(known >> i))) continue;
        result = apply_binary(store, where, "*", result, result);
        const expression *bit = apply_slice(store, where, exponent, i, 1);
        if (!expression_is(bit, false))
            result = apply_choice(store, where, bit, apply_binary(store, where, "*", result, base), result);
    }
    return result;
}

/* A number that varies, such as $cycle, is compared as it is, and need not fit the other side. */
static bool is_compared_whole(const expression *t) {
    return t->unsized && t->kind != EXPR_CONSTANT && t->kind != EXPR_UNKNOWN && t->kind != EXPR_CHOICE;
}

static const expression *compare(expression_store *store, place where, const char *symbol, const expression *a,
                                 const expression *b) {
    bool ordered = symbol[0] == '<' || symbol[0] == '>';
    if (a->unsized != b->unsized && (is_compared_whole(a) || is_compared_whole(b))) {
        uint32_t width = (a->width > b->width ? a->width : b->width) + 1;
        a = apply_resize(store, where, a, width, true);
        b = apply_resize(store, where, b, width, true);
    }
    unify(store, where, symbol, &a, &b, ordered);
    bool swaps = is(symbol, ">") || is(symbol, "<="), negates = ordered ? symbol[1] == '=' : symbol[0] == '!';
    int64_t x, y;
    if (a->is_signed == b->is_signed && expression_is_number(a, &x) && expression_is_number(b, &y))
        return expression_truth(store, where, (!ordered ? x == y : swaps ? y < x : x < y) != negates);
    const expression *result = expression_new(store, (expression){.kind = ordered ? EXPR_LESS : EXPR_EQUAL,
                                                                  .where = where,
                                                                  .width = 1,
                                                                  .number = swaps,
                                                                  OPERANDS(swaps ? b : a, swaps ? a : b)});
    return negates ? apply_not(store, where, result) : result;
}

const expression *apply_binary(expression_store *store, place where, const char *symbol, const expression *a,
                               const expression *b) {
    static const struct {
        const char *symbol;
        expression_kind kind;
    } kinds[] = {{"&", EXPR_AND},      {"|", EXPR_OR},       {"^", EXPR_XOR},    {"+", EXPR_ADD},
                 {"-", EXPR_SUBTRACT}, {"*", EXPR_MULTIPLY}, {"/", EXPR_DIVIDE}, {"%", EXPR_REMAINDER}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (is(symbol, kinds[i].symbol)) return arithmetic(store, where, symbol, kinds[i].kind, a, b);
    if (is(symbol, "~^") || is(symbol, "^~"))
        return apply_not(store, where, arithmetic(store, where, symbol, EXPR_XOR, a, b));
    if (is(symbol, "&&") || is(symbol, "||"))
        return apply_junction(store, where, symbol[0] == '&' ? EXPR_AND : EXPR_OR,
                              (const expression *[]){as_nonzero(store, where, a), as_nonzero(store, where, b)}, 2);
    if (is(symbol, "**")) return power(store, where, a, b);
    if (strncmp(symbol, "<<", 2) == 0 || strncmp(symbol, ">>", 2) == 0) return shift(store, where, symbol, a, b);
    return compare(store, where, symbol, a, b);
}
