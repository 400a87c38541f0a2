/* What the random models do not reach: errors in a model, long runs, and limits. */
#include "tests/support/testing.h"
#include "timed/linear/linear.h"

/* A counter that takes steps of positive length, each of which resets y. After `steps` of them, one more
 * needs 2*x + 3*y within the budget. */
static timed_query counting(pool *p, int64_t steps, timed_relation relation, int64_t budget, bool ends_in_error) {
    timed_model *m = timed_model_new(p, "counter");
    timed_clock x = timed_add_clock(m, "x"), y = timed_add_clock(m, "y");
    timed_variable_id count = timed_add_variable(m, (timed_variable){"count", 0, steps + 1, false});
    timed_summand sum[] = {{rational_whole(2), x}, {rational_whole(3), y}};
    timed_statement last =
        timed_then(m, timed_test(m, (timed_comparison){sum, COUNT_OF(sum), relation, rational_whole(budget), {0}}),
                   ends_in_error ? timed_error(m, (place){"counter", 7, 1}, "the index is out of range") : TIMED_SKIP);
    timed_statement parts[] = {timed_if(m, timed_is(m, count, steps), last, TIMED_SKIP),
                               timed_reset(m, y, rational_whole(0)),
                               timed_assign(m, count, timed_binary(m, TIMED_ADD, timed_read(m, count), TIMED_TRUE))};
    m->step = timed_sequence(m, parts, COUNT_OF(parts));
    timed_take_positive_time(m);
    timed_query query = {.model = m};
    vec_push(p, &query.goal.conditions, timed_is(m, count, steps + 1));
    return query;
}

static void solve(pool *p, void *query) { timed_linear(p, query); }

POOL_TEST(linear, reports_an_error_only_if_a_timed_run_gets_there) {
    timed_query query = counting(p, 3, TIMED_LE, 1, true);
    cr_assert_eq(expect_refusal(p, solve, &query, "out of range").line, 7);
    query = counting(p, 3, TIMED_LE, 0, true);
    cr_assert_eq(timed_linear(p, &query).verdict, TIMED_HOLDS);
}

POOL_TEST(linear, gives_short_times_to_many_steps_within_one_unit) {
    timed_query query = counting(p, 500, TIMED_LT, 1, false);
    timed_answer answer = timed_linear(p, &query);
    cr_assert_eq(answer.verdict, TIMED_FAILS);
    cr_assert_eq(answer.run.steps.count, 502);
    cr_assert_lt(rational_compare(vec_last(&answer.run.steps).time, (rational){1, 2}), 0);
    vec_each (step, &answer.run.steps) cr_assert_leq(step->time.denominator, 1024);
}

Test(linear, stops_when_interrupted) {
    supervisor limits = {0};
    pool *p = pool_root(&limits);
    timed_query query = counting(p, 3, TIMED_LE, 1, false);
    limits.interrupted = true;
    cr_assert_eq(pool_try(p, solve, &query, &(ftx_diag){0}), FTX_INTERRUPTED);
    pool_free(p);
}
