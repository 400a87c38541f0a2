#include <string.h>

#include "formats/formats.h"
#include "properties/run.h"
#include "tests/support/testing.h"

/* A two-bit register with a load, and signals with awkward names. */
static const char design_text[] = "INPUT(d[0])\nINPUT(d[1])\nINPUT(load)\nINPUT(next)\nINPUT(7up)\nOUTPUT(out)\n"
                                  "keep = NOT(load)\n"
                                  "t0 = AND(load, d[0])\nh0 = AND(keep, u.q[0])\nn0 = OR(t0, h0)\nu.q[0] = DFF(n0)\n"
                                  "t1 = AND(load, d[1])\nh1 = AND(keep, u.q[1])\nn1 = OR(t1, h1)\nu.q[1] = DFF(n1)\n"
                                  "m[0][0] = DFF(t0)\nm[0][1] = DFF(t1)\nm[1][0] = DFF(h0)\nm[1][1] = DFF(h1)\n"
                                  "alias = BUFF(keep)\nbranch = BUFF(u.q[0])\nout = XOR(branch, u.q[1])\n";

static assertion_vec parse(pool *p, const char *source) {
    const netlist *design = circuit_parse(p, format_named("bench"), "d.bench", design_text, strlen(design_text));
    const char *whole = pool_printf(p, "var [1:0] x, z; var y;\n%s", source);
    return assertions_parse(p, design, "t.ftp", whole, strlen(whole));
}

static assertion_result check(pool *p, const char *source) {
    return assertions_check(p, parse(p, source), &(assert_options){.count = true}).results.at[0];
}

POOL_TEST(language, assertions_have_their_outcomes) {
    static const struct {
        outcome expected;
        const char *source;
    } cases[] = {
        {OUTCOME_PROVED, "assert a: load and d == x ==> next u.q == x;"},
        {OUTCOME_FALSE, "assert a: load and d == x ==> next u.q == ~x;"},
        {OUTCOME_UNKNOWN, "assert a: d == x ==> next u.q == x;"},
        {OUTCOME_UNKNOWN, "assert a: true ==> u.q == 0;"},
        {OUTCOME_PROVED, "assert a from reset: true ==> u.q == 0;"},
        {OUTCOME_PROVED, "assert a: true ==> u.q[0] or not u.q[0];"},
        {OUTCOME_PROVED, "assert a: not load ==> u.q == next u.q;"},
        {OUTCOME_ERROR, "assert a: load and not load ==> true;"},
        {OUTCOME_ERROR, "assert a: load and keep ==> false;"},
        {OUTCOME_ERROR, "assert a from reset: u.q == 1 ==> false;"},
        {OUTCOME_ERROR, "assert a: d == d + 1 ==> false;"},
        {OUTCOME_ERROR, "assert a: true ==> during[0..4] x + $cycle == x + $cycle;"},
        {OUTCOME_PROVED, "assert a: true ==> during[0..3] x + $cycle == x + $cycle;"},
        {OUTCOME_PROVED, "assert a over 9 cycles: always not load and u.q == x ==> always u.q == x;"},
        {OUTCOME_PROVED, "assert a: u.q == 0 and during[0, 1] not load and next[2] (load and d == 3)"
                         " ==> u.q == 0 until[3] u.q == 3;"},
        {OUTCOME_FALSE, "assert a: u.q == 0 and during[0..1] not load ==> u.q == 0 until[2] u.q == 3;"},
        {OUTCOME_PROVED, "ASSERT a FROM Reset: \"next\" AND \\7up ==> IF \"next\" THEN \"7up\" ELSE False;"},
        {OUTCOME_PROVED, "assert a: load and d == x and not y ==> next m[y] == x;"},
        {OUTCOME_UNKNOWN, "assert a: d == 0 ==> d[x] == 0;"},
        {OUTCOME_PROVED, "assert a: d == 0 and x < 2 ==> d[x] == 0;"},
        {OUTCOME_UNKNOWN, "assert a: true ==> x / z <= x;"},
        {OUTCOME_PROVED, "let q(unit) = unit.q; let loads(v) = load and d == v;"
                         "assert a: loads(x) ==> next for i in 0..1, j in {0, 1} if i == j: q(u)[i] == x[j];"},
        /* An `if` ends before `and`. */
        {OUTCOME_FALSE, "assert a: not y ==> if y then true and false;"},
        /* Faults. */
        {OUTCOME_FALSE, "assert a: load and d == x ==> next u.q == x where true triggers d[0] = 0;"},
        {OUTCOME_PROVED, "assert a: load and d == x ==> next u.q == {x[1], 1'b0} where true triggers d[0] = 0;"},
        {OUTCOME_FALSE, "assert a: u.q == 1 ==> out where $cycle == 0 triggers u.q[y] = ~u.q[y];"},
        {OUTCOME_UNKNOWN, "assert a: load and d == 0 ==> next u.q == 0 where y triggers t0 = 'x;"},
        {OUTCOME_PROVED, "assert a: load ==> keep where true triggers alias = 1;"},
        {OUTCOME_PROVED, "assert a: u.q == 0 ==> out and u.q == 0 where true triggers branch = 1;"},
        {OUTCOME_PROVED, "assert a: true ==> {t0, t1} == 2 where true triggers {h0, t0, t1}[1:0] = 2;"},
        {OUTCOME_PROVED, "assert a: true ==> m[y][1] where true triggers m[y][1] = 1;"},
        {OUTCOME_PROVED, "assert a: true ==> not t0 where true triggers t0 = 1, true triggers t0 = ~t0;"},
        {OUTCOME_PROVED, "let stuck(s) = true triggers s = 1;"
                         "assert a: true ==> t0 and t1 where for s in {t0, t1}: stuck(s);"},
        {OUTCOME_PROVED, "assert a: always not load and u.q == 0 ==> during[0..4] out == ($cycle == 2 or $cycle == 3)"
                         " where $cycle == 0 and next true triggers during[1..2] branch = 1;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        outcome found = check(p, cases[i].source).outcome;
        cr_expect_eq(found, cases[i].expected, "%s: %s", outcome_names[found], cases[i].source);
    }
}

POOL_TEST(language, cases_name_their_assertions) {
    assertion_vec all =
        parse(p, "for (s, v) in {(t0, 1), (t1, x + 1)} { for k in 2..3 if k > 2 { assert a: y ==> y; } }");
    cr_assert_eq(all.count, 2);
    cr_assert_str_eq(all.at[0].name, "a(s=t0,v=1,k=3)");
    cr_assert_str_eq(all.at[1].name, "a(s=t1,v=#2,k=3)");
}

POOL_TEST(language, a_failure_names_its_cause) {
    assertion_result r = check(p, "assert a: always (load and d == x) and x == 2 ==>\n during[1..3] (true and u.q == x)"
                                  " where $cycle == 2 triggers n0 = 1;");
    cr_assert(r.failure.where.line == 3 && r.failure.where.column == 29 && r.failure.cycle == 3);
    cr_assert_str_eq(r.failure.explanation, "u.q is 3 and x is 2");
    cr_assert(r.failure.fault_cycles[0].count == 1 && r.failure.fault_cycles[0].at[0] == 2);
    r = check(p, "assert a: not load ==> next u.q[1] == 0;");
    cr_assert_eq(r.failure.depends_on.count, 1);
    cr_assert_str_eq(r.failure.depends_on.at[0], "u.q[1] at the start is 1");
}

POOL_TEST(language, a_fault_that_cannot_act_is_noticed) {
    assertion_result r = check(p, "assert a: load ==> true where load triggers t0 = 0, keep triggers t1 = 0;");
    cr_assert(r.outcome == OUTCOME_PROVED && r.idle_faults.count == 1 && r.idle_faults.at[0] == 1);
}

POOL_TEST(language, a_rare_false_case_is_found_among_unknown_ones) {
    assertion_result r = check(p, "var [15:0] w; assert a: true ==> w != 12345 and {8{u.q}} == {8{w[1:0]}};");
    cr_assert_eq(r.outcome, OUTCOME_FALSE);
    cr_assert_str_eq(r.failure.variables.at[0].decimal, "12345");
    cr_assert_str_eq(r.coverage.surely, "1");
    cr_assert_str_eq(r.coverage.unknown, "65535");
}

POOL_TEST(language, counts_are_exact_beyond_machine_words) {
    coverage c = check(p, "var [63:0] v, w; assert a: v != w ==> v < w;").coverage;
    cr_assert_str_eq(c.admitted, "340282366920938463444927863358058659840");
    cr_assert_str_eq(c.failing, "170141183460469231722463931679029329920");
    cr_assert_str_eq(c.percent_passing, "50.0000");
}

static void parse_only(pool *p, void *source) { parse(p, source); }

POOL_TEST(language, errors_point_at_the_place) {
    /* The @ stands before the place, and is taken out. */
    static const char *const cases[][2] = {
        {"assert a: true ==> x @== y;", "2 bits on its left and 1 on its right"},
        {"assert a: true ==> x == @4;", "4 does not fit in 2 unsigned bits"},
        {"assert a: true ==> x < @-1;", "-1 does not fit"},
        {"assert a: true ==> signed(x) == @2;", "2 does not fit in 2 signed bits"},
        {"assert a: true ==> signed(x) @< z;", "mixes a signed and an unsigned"},
        {"assert a: true ==> @min(x, y) == 0;", "values of 2 and 1 bits"},
        {"assert a: true ==> zext(x, @1);", "from 2 to"},
        {"assert a: @x ==> y;", "a condition has one bit"},
        {"assert a: y ==> {y, @1} == x;", "no width"},
        {"assert a: y ==> @lod;", "did you mean 'load'"},
        {"assert a: y ==> @q == 0;", "did you mean 'u.q'"},
        {"assert a: y ==> @u;", "it is an instance"},
        {"assert a: y ==> @d[2];", "go from 0 to 1"},
        {"assert a: y ==> d@[0:1] == 0;", "write [1:0]"},
        {"assert a: y ==> x@[2];", "no bit 2"},
        {"assert a: y ==> @m == 0;", "is a memory"},
        {"assert a: d @= x ==> y;", "compare with '=='"},
        {"assert a: y ==> y where t0 @= 0;", "expected a fault"},
        {"assert a: y ==> y where y triggers t0 @== 0;", "expected an action"},
        {"assert a: y ==> y where y triggers x @= 0;", "cannot be forced"},
        {"assert a: y ==> y where y triggers t0 = @next t1;", "cannot read later cycles"},
        {"assert a: y ==> y where y triggers d @= y;", "2 bits on its left and 1"},
        {"assert a: y ==> not @always y;", "has no last cycle"},
        {"assert a: not @always load ==> y;", "has no last cycle"},
        {"assert a: load @until y ==> y;", "until[20]"},
        {"assert a over @2 cycles: y ==> next[2] y;", "spans 3 cycles"},
        {"assert a: y ==> during[3..@1] y;", "from 3 to"},
        {"assert a: y ==> next[@x] y;", "must be a constant"},
        {"for i in 3..@0 { assert a: y ==> y; }", "from 3 to"},
        {"assert a: y ==> y; assert @a: y ==> y;", "already an assertion"},
        {"var @load;", "is a signal of the design"},
        {"let @x = 1;", "already defined"},
        {"let f(a, @a) = a;", "two parameters"},
        {"let f(v) = @f(v); assert a: f(y) ==> y;", "no function 'f'"},
        {"let f(v) = v; assert a: @f(y, y) ==> y;", "takes 1 argument, not 2"},
        {"let big = 1 @<< 63;", "too large"},
        {"let v = @2'd4;", "does not fit"},
        {"let v = @4'b102;", "'2' is no digit"},
        {"let v = 1 @/ 0;", "divides by 0"},
        {"assert a: y@;", "true ==> ..."},
        {"assert a: y ==> if y then y and y @else y;", "needs parentheses"},
        {"assert a: y ==> y @assert b: y ==> y;", "expected ';'"},
        {"assert a: y ==> (y@", "the file ends"},
        {"@/* assert", "never closed"},
        {"assert a: @\"y ==> y;", "closing quote"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int before = (int)strcspn(cases[i][0], "@");
        char *source = pool_printf(p, "%.*s%s", before, cases[i][0], cases[i][0] + before + 1);
        ftx_diag diag = expect_refusal(p, parse_only, source, cases[i][1]);
        cr_expect(diag.line == 2 && diag.column == (size_t)before + 1, "%s: at column %zu", cases[i][0], diag.column);
    }
    expect_refusal(p, parse_only, "// nothing", "no assertion");
}

POOL_TEST(language, towers_are_refused_and_long_lists_are_not) {
    static const char *const towers[] = {"(", "~", "not ", "y until[0] ", "y ? y : ", "y + ", "{1{", "min("};
    for (size_t i = 0; i < COUNT_OF(towers); i++)
        expect_refusal(p, parse_only, pool_printf(p, "assert a: y ==> %sy;", repeated(p, towers[i], 5000)),
                       "nested too deeply");
    text doubling = {.pool = p};
    text_put(&doubling, "let f0(v) = v;");
    for (int i = 1; i < 60; i++) text_printf(&doubling, "let f%d(v) = f%d(f%d(v));", i, i - 1, i - 1);
    expect_refusal(p, parse_only, pool_printf(p, "%sassert a: f59(y) ==> y;", doubling.at), "expand to more than");
    cr_assert_eq(check(p, pool_printf(p, "assert a: y ==> %sy;", repeated(p, "y and ", 20000))).outcome,
                 OUTCOME_PROVED);
    cr_assert_eq(check(p, "assert a: u.q == x and always not load ==> next[5000] u.q == x;").outcome, OUTCOME_PROVED);
}
