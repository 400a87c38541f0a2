/* Small models for the tests of the zone engines. */
#include "tests/zones/networks.h"

#include <string.h>

#include "base/text.h"
#include "timed/tchecker/tchecker.h"

timed_model *network(pool *p, const char *rest) {
    const char *whole = pool_printf(p, "system:s\nevent:e\nprocess:P\n%s", rest);
    return timed_tchecker_parse(p, "test.tck", whole, strlen(whole));
}

timed_query query_of(pool *p, timed_model *m, timed_goal_kind kind, const char *conditions) {
    timed_query query = {.model = m, .goal.kind = kind, .engine = TIMED_ZONES, .certify = true};
    string_vec each = strings_split(p, conditions, " ");
    vec_each (condition, &each) {
        timed_expr all = TIMED_TRUE;
        string_vec labels = strings_split(p, *condition, "&");
        vec_each (label, &labels)
            if (strcmp(*label, "1") != 0) all = timed_and(m, all, timed_find_signal(m, *label)->value);
        vec_push(p, &query.goal.conditions, all);
    }
    return query;
}

timed_answer decide(pool *p, const char *rest, timed_goal_kind kind, const char *conditions) {
    timed_query query = query_of(p, network(p, rest), kind, conditions);
    timed_answer answer = timed_solve(p, &query);
    cr_assert_neq(answer.verdict, TIMED_UNDECIDED, "%s", answer.reason);
    query.engine = TIMED_REFINE;
    cr_assert_eq(timed_solve(p, &query).verdict, answer.verdict, "refine disagrees on\n%s", rest);
    return answer;
}

bool reaches(pool *p, const char *rest, const char *condition) {
    return decide(p, rest, TIMED_NEVER, condition).verdict == TIMED_FAILS;
}
