/* The cases that zones find hard: differences of clocks, large constants, strict bounds, and runs in which time stops.
 */
#include <string.h>

#include "tests/zones/networks.h"
#include "timed/certificate/certificate.h"
#include "timed/refine/hints.h"

/* After Bouyer: both differences always equal the time of the first step, which extrapolation forgets. */
static const char *const differences =
    "clock:1:a\nclock:1:b\nclock:1:c\nclock:1:d\nlocation:P:S{initial:}\nlocation:P:T\nlocation:P:U\nlocation:P:V\n"
    "location:P:W\nlocation:P:Z{labels:z}\nedge:P:S:T:e{provided:c<=3 : do:a=0;c=0}\nedge:P:T:U:e{provided:b==3 : "
    "do:b=0}\n"
    "edge:P:U:V:e{provided:a==2 : do:a=0}\nedge:P:V:U:e{provided:b==2 : do:b=0}\nedge:P:U:W:e{provided:a==3 : do:a=0}\n"
    "edge:P:W:Z:e{provided:b-a>2 && d-c<%d}\n";

POOL_TEST(zones, differences_of_clocks_are_exact) {
    cr_assert(reaches(p, pool_printf(p, differences, 3), "z"));
    timed_query query = query_of(p, network(p, pool_printf(p, differences, 2)), TIMED_NEVER, "z");
    timed_answer answer = timed_solve(p, &query);
    cr_assert(answer.verdict == TIMED_HOLDS && answer.split && answer.evidence);
    text certificate = timed_certificate_text(p, &(timed_part){"a \"name\"", query.model, &query.goal, &answer}, 1);
    timed_stated_parts parts = timed_certificate_parse(p, "c", certificate.at, certificate.count);
    cr_assert(parts.count == 1 && parts.at[0].verdict == TIMED_HOLDS);
    cr_assert_str_eq(parts.at[0].name, "a \"name\"");
    cr_assert(timed_claim_matches(p, parts.at[0].claim, query.model, &query.goal));
    timed_query other = query_of(p, network(p, pool_printf(p, differences, 3)), TIMED_NEVER, "z");
    cr_assert_not(timed_claim_matches(p, parts.at[0].claim, other.model, &other.goal));
}

static const char *const race =
    "clock:1:x\nclock:1:y\nlocation:P:A{initial: : invariant:x<=%d}\nlocation:P:B{invariant:y<=%d}\n"
    "location:P:C{labels:c}\nedge:P:A:B:e{provided:x>0 : do:y=0}\nedge:P:B:C:e{provided:x%s%d}\n";

POOL_TEST(zones, constants_of_every_width) {
    for (int n = 1; n <= 1000000000; n = n < 1000 || n > 3000 ? n * 10 : n + 97) {
        timed_answer answer = decide(p, pool_printf(p, race, n, n, ">=", 2 * n), TIMED_NEVER, "c");
        cr_assert_eq(answer.verdict, TIMED_FAILS);
        cr_assert_eq(rational_compare(vec_last(&answer.run.steps).time, rational_whole(2 * n)), 0);
        cr_assert_not(reaches(p, pool_printf(p, race, n, n, ">", 2 * n), "c"), "%d", n);
        if (n > INT32_MAX / 10) break;
    }
}

POOL_TEST(zones, strict_bounds_give_fractions) {
    timed_answer answer =
        decide(p,
               "clock:1:x\nclock:1:y\nint:1:0:3:0:i\nlocation:P:A{initial: : invariant:x<1}\nlocation:P:B{labels:b}\n"
               "edge:P:A:A:e{provided:y>0 : do:y=0;i=i+1}\nedge:P:A:B:e{provided:i==3}\n",
               TIMED_NEVER, "b");
    cr_assert_str_eq(rational_text(p, vec_last(&answer.run.steps).time), "3/4");
}

static timed_answer stays(pool *p, const char *invariant, const char *edges, const char *conditions) {
    return decide(p,
                  pool_printf(p,
                              "clock:1:x\nclock:1:y\nlocation:P:A{initial: : labels:a,w : invariant:%s}\n"
                              "location:P:B{labels:b,w : invariant:%s}\nlocation:P:C{labels:c}\n%s",
                              invariant, invariant, edges),
                  TIMED_FINITELY, conditions);
}

POOL_TEST(zones, only_runs_in_which_time_diverges_refute) {
    cr_assert_eq(stays(p, "x<=3", "edge:P:A:A:e{do:y=0}", "a").verdict, TIMED_HOLDS);
    cr_assert_eq(stays(p, "x<=0", "edge:P:A:A:e{do:x=0}", "a").verdict, TIMED_HOLDS);
    cr_assert_eq(stays(p, "x<=3", "edge:P:A:A:e{provided:y<9 : do:x=0}", "a").verdict, TIMED_HOLDS);
    timed_answer answer = stays(p, "x<1", "edge:P:A:A:e{do:x=0}", "a");
    cr_assert(answer.verdict == TIMED_FAILS && answer.run.loop && timed_is_certified(&answer));
}

POOL_TEST(zones, every_fairness_condition_must_recur) {
    cr_assert_eq(stays(p, "1", "edge:P:A:B:e\nedge:P:B:A:e", "w a b").verdict, TIMED_FAILS);
    cr_assert_eq(stays(p, "1", "edge:P:A:B:e", "w a b").verdict, TIMED_HOLDS);
    cr_assert_eq(stays(p, "1", "edge:P:A:B:e{provided:x<5}\nedge:P:B:A:e", "w a b").verdict, TIMED_HOLDS);
}

POOL_TEST(zones, progress_does_not_multiply_the_zones_of_a_counter) {
    const char *counter =
        "clock:1:x\nint:1:0:200:0:i\nlocation:P:A{initial: : labels:a : invariant:x<=2}\nlocation:P:B\n"
        "edge:P:A:A:e{provided:x>=1 : do:x=0;i=i+1}\nedge:P:A:B:e{provided:i==200 && x<=1000}\n";
    timed_answer answer = decide(p, counter, TIMED_FINITELY, "a");
    cr_assert_eq(answer.verdict, TIMED_HOLDS);
    cr_assert_lt(answer.zones, 5 * answer.states);
}

POOL_TEST(zones, a_loop_whose_delays_must_shrink_is_marked) {
    timed_answer answer =
        decide(p,
               "clock:1:x\nclock:1:y\nlocation:P:S{initial:}\nlocation:P:A{labels:a : invariant:x<=1}\n"
               "location:P:B{invariant:y<1}\nedge:P:S:A:e{provided:x>0 && x<1 : do:y=0}\n"
               "edge:P:A:B:e{provided:x==1 : do:x=0}\nedge:P:B:A:e{provided:x>0 : do:y=0}\n",
               TIMED_FINITELY, "a");
    cr_assert(answer.verdict == TIMED_FAILS && answer.run.delays_vary);
    cr_assert_not(timed_is_certified(&answer));
}

/* The values of clock 1 in the steps into the location labelled c, which is urgent and left at once. */
static const char *range(pool *p, const char *rest) {
    timed_query query = query_of(
        p,
        network(p, pool_printf(p, "clock:1:t\nclock:1:x\nint:1:0:99:0:i\nlocation:P:C{urgent: : labels:c}\n%s", rest)),
        TIMED_MEASURE, "c");
    query.goal.clock = 1;
    timed_answer a = timed_solve(p, &query);
    if (a.verdict != TIMED_HOLDS) return a.verdict == TIMED_FAILS ? "empty" : a.reason;
    return pool_printf(p, "%c%s, %s%c", a.least.attained ? '[' : '(', rational_text(p, a.least.value),
                       a.most.infinite ? "inf" : rational_text(p, a.most.value), a.most.attained ? ']' : ')');
}

POOL_TEST(zones, tightest_bounds) {
    const char *counted =
        "location:P:A{initial: : invariant:x%s}\nedge:P:A:A:e{provided:x%s : do:x=0;%s}\nedge:P:A:C:e{provided:%s}\n";
    cr_assert_str_eq(range(p, pool_printf(p, counted, "<=3", ">=2", "i=i+1", "i==99")), "[198, 300]");
    cr_assert_str_eq(range(p, pool_printf(p, counted, "<3", ">2", "i=i+1", "i==50 && x==0")), "(100, 150)");
    cr_assert_str_eq(range(p, pool_printf(p, counted, "<=3", ">=2", "i=1", "i==1")), "[2, inf)");
    cr_assert_str_eq(range(p, pool_printf(p, counted, ">=0", ">=2", "i=1", "i==0")), "[0, inf)");
    cr_assert_str_eq(range(p, pool_printf(p, counted, "<=3", ">3", "i=1", "i==1")), "empty");
    /* Time passes without end, but on no way to the condition. */
    cr_assert_str_eq(range(p, pool_printf(p, counted, "<=3", ">=2", "if i<99 then i=i+1 end", "i==98")), "[196, 297]");
}

static void count_warning(void *count, __attribute__((unused)) const ftx_diag *warning) { ++*(int *)count; }

static u32_vec hints(pool *p, const timed_model *m, const char *file) {
    return timed_hints_parse(p, m, "hints", file, strlen(file));
}

POOL_TEST(refine, the_constraints_that_it_needed_are_hints) {
    timed_model *m = network(p, pool_printf(p, "%sedge:P:A:A:e{provided:y>=1}", pool_printf(p, race, 2, 3, ">", 5)));
    timed_query query = query_of(p, m, TIMED_NEVER, "c");
    query.engine = TIMED_REFINE;
    timed_answer answer = timed_solve(p, &query);
    const char *needed = strings_joined(p, timed_hints_lines(p, m, answer.needed), "\n", "\n");
    cr_assert_str_eq(needed, "(P: A) x <= 2\n(P: B) y <= 3\n(P: B, C) x > 5");
    cr_assert_eq(answer.iterations, 2);
    query.hinted = hints(p, m, needed);
    answer = timed_solve(p, &query);
    cr_assert(answer.verdict == TIMED_HOLDS && answer.iterations == 1);
}

static void read_hints(pool *p, void *file) { hints(p, network(p, pool_printf(p, race, 2, 3, ">", 5)), file); }

POOL_TEST(refine, a_false_hint_is_reported_and_ignored) {
    int warnings = 0;
    pool_supervisor(p)->listener = &warnings;
    pool_supervisor(p)->on_warning = count_warning;
    timed_model *m = network(p, pool_printf(p, race, 2, 3, ">", 5));
    cr_assert_eq(hints(p, m, "# weaker ones\r\n\r\n(P: B, *) 2*x >= 9 && y < 3.5\r\n(\"P\": A, B)  # all").count, 3);
    cr_assert_eq(warnings, 0);
    cr_assert_eq(hints(p, m, "(P: B, C) x > 6\n(P: A) x < 2\n(Q: *, *)\n(P: A) z < 9\n(P: B, *) x > 5 && y > 0").count,
                 0);
    cr_assert_eq(warnings, 5);
    ftx_diag diag = expect_refusal(p, read_hints, "\n(P: A) x = 2", "expected '<'");
    cr_assert(diag.line == 2 && diag.column == 10);
}
