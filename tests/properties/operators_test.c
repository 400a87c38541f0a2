#include <string.h>

#include "base/random.h"
#include "properties/obligation.h"
#include "tests/support/testing.h"

/* Each operator against C's own arithmetic, which here has room to spare. */
typedef __int128 wide;

typedef struct {
    wide a, b, c; /* as their signedness reads them */
    wide all_ones;
    int width;
} operands;

static wide least(wide a, wide b) { return a < b ? a : b; }
static wide most(wide a, wide b) { return a < b ? b : a; }
static int ones(wide a) { return __builtin_popcountll((uint64_t)a); }

static wide power(wide base, int exponent) {
    uint64_t result = 1;
    while (exponent--) result *= (uint64_t)base;
    return result;
}

/* The text, and its value, of which the low bits count. `ua` and `ub` are the operands' bits, read as unsigned. */
#define OPERATORS(X)                                                                                                   \
    X("a + b", a + b)                                                                                                  \
    X("a - b - c", a - b - c)                                                                                          \
    X("a * b", a *b)                                                                                                   \
    X("a + b * c", a + b * c)                                                                                          \
    X("b == 0 ? c : a / b", b ? a / b : c)                                                                             \
    X("b == 0 ? c : a % b", b ? a % b : c)                                                                             \
    X("-a", -a)                                                                                                        \
    X("~a & b | c ^ a", (~a & b) | (c ^ a))                                                                            \
    X("a ~^ b", ~(a ^ b))                                                                                              \
    X("unsigned(a) & ~1", a & ~1)                                                                                      \
    X("a << b", ub >= w ? 0 : ua << ub)                                                                                \
    X("a >> b", ub >= w ? 0 : ua >> ub)                                                                                \
    X("a >>> b", a >> least(ub, w))                                                                                    \
    X("a <<< 1", ua << 1)                                                                                              \
    X("a ** 3", power(a, 3))                                                                                           \
    X("a ** zext(b, 64)[2:0]", power(a, (int)(ub & 7)))                                                                \
    X("{a < b, a <= b, a > b, a >= b, a == b, a != b}",                                                                \
      (a < b) << 5 | (a <= b) << 4 | (a > b) << 3 | (a >= b) << 2 | (a == b) << 1 | (a != b))                          \
    X("{&a, |a, ^a, ~&a, ~|a, ~^a}", (ua == v.all_ones) * 0x1c + 4 + !!a * 14 + 2 + (ones(ua) & 1) * 7 + 1)            \
    X("{!a, a && b, a || b}", !a << 2 | (a && b) << 1 | (a || b))                                                      \
    X("min(a, b, c)", least(a, least(b, c)))                                                                           \
    X("max(a, b, c)", most(a, most(b, c)))                                                                             \
    X("median(a, b, c)", a + b + c - least(a, least(b, c)) - most(a, most(b, c)))                                      \
    X("median(a, b)", least(a, b))                                                                                     \
    X("median(a, b, a, c, a)", a)                                                                                      \
    X("zext(diff(a, b), 64)", most(a, b) - least(a, b))                                                                \
    X("sext(a, 64) * sext(b, 64)", sa *sb)                                                                             \
    X("sext(a, 64) * zext(b, 64)", sa *ub)                                                                             \
    X("zext(a, 64) * zext(b, 64)", ua *ub)                                                                             \
    X("sext(a, 64) * -3", sa * -3)                                                                                     \
    X("$signed(a) < signed(b)", sa < sb)                                                                               \
    X("unsigned(a) < unsigned(b)", ua < ub)                                                                            \
    X("countones(a)", ones(ua))                                                                                        \
    X("onehot(a)", ones(ua) == 1)                                                                                      \
    X("{2{a[0], b[bits(b) - 1]}}", ((a & 1) << 1 | (sb < 0)) * 5)                                                      \
    X("zext(a, 64)[zext(b, 64)[1:0]]", ua >> (ub & 3) & 1)                                                             \
    X("zext(a, 64)[zext(b, 64)[1:0] +: 3]", ua >> (ub & 3) & 7)                                                        \
    X("zext(a, 64)[{1'b1, b[0]} -: 2]", ua >> (1 + (ub & 1)) & 3)                                                      \
    X("8'd0 + (1 << zext(b, 64)[2:0])", 1 << (ub & 7))                                                                 \
    X("a < $cycle - 1", a < -1)                                                                                        \
    X("8'hA5 + 8'o17 + 8'b1_0 + 0x10 + 'd3 + 2 ** 4 - 7 / 2 + -7 % 4 + clog2(9)",                                      \
      165 + 15 + 2 + 16 + 3 + 16 - 3 - 3 + 4)

#define TEXT(source, value) source,
static const char *const sources[] = {OPERATORS(TEXT)};

static uint64_t expected(size_t index, operands v) {
    wide a = v.a, b = v.b, c = v.c, ua = a & v.all_ones, ub = b & v.all_ones;
    int w = v.width;
    wide sa = ua - (ua >> (w - 1) << w), sb = ub - (ub >> (w - 1) << w);
#define VALUE(source, value) (uint64_t)(value),
    return (uint64_t[]){OPERATORS(VALUE)}[index];
}

static wide draw(rng *r, int width, bool is_signed) {
    uint64_t word = random_word(r), style = random_below(r, 4);
    wide bits = (style == 0 ? word % 5 : style == 1 ? ~(word % 3) : word) & ((UINT64_C(1) << width) - 1);
    return is_signed ? bits - (bits >> (width - 1) << width) : bits;
}

static void try_operator(pool *p, size_t index, int width, bool is_signed) {
    const char *source =
        pool_printf(p, "var %s [%d:0] a, b, c; var [bits(%s) - 1:0] r; assert t: {a, b, c} >= 0 ==> (%s) == r;",
                    is_signed ? "signed" : "", width - 1, sources[index], sources[index]);
    obligation o =
        obligation_compile(p, assertions_parse(p, netlist_new(p, "none"), "t.ftp", source, strlen(source)).at);
    bool *values = NEW_ARRAY(p, bool, aig_size(o.aig));
    rng r = {.seed = index};
    for (unsigned round = 0; round < 30; round++) {
        operands v = {draw(&r, width, is_signed), draw(&r, width, is_signed), draw(&r, width, is_signed),
                      ((wide)1 << width) - 1, width};
        bool spoiled = round % 10 == 0;
        uint64_t words[] = {(uint64_t)v.a, (uint64_t)v.b, (uint64_t)v.c, expected(index, v) ^ spoiled};
        vec_each (l, &o.leaves->all)
            if (l->kind == LEAF_VARIABLE)
                values[l->own / 2] = words[l->source->name[0] == 'r' ? 3 : l->source->name[0] - 'a'] >> l->position & 1;
        aig_evaluate(o.aig, values);
        if (literal_value(values, o.fails) != spoiled)
            cr_assert_fail("%s on %lld, %lld, %lld", source, (long long)v.a, (long long)v.b, (long long)v.c);
    }
}

POOL_TEST(operators, agree_with_c) {
    static const int widths[] = {1, 2, 3, 5, 8, 33};
    for (size_t i = 0; i < COUNT_OF(sources); i++)
        EACH_IN_POOL (k, 2 * COUNT_OF(widths), scratch) try_operator(scratch, i, widths[k / 2], k % 2);
}
