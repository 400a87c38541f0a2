#include <stdlib.h>

#include "formats/formats.h"
#include "properties/run.h"
#include "tests/properties/oracle.h"
#include "tests/support/testing.h"

typedef struct {
    unsigned admitted, failing, surely;
} tally;

static tally tally_of(const oracle_case *c) {
    tally t = {0};
    for (unsigned v = 0; v < ORACLE_ASSIGNMENTS; v++) {
        t.admitted += c->fails[v] || c->passes[v];
        t.failing += c->fails[v];
        t.surely += c->fails[v] && !c->passes[v];
    }
    return t;
}

static unsigned number(const char *decimal) { return (unsigned)strtoul(decimal, NULL, 10); }

static outcome compare(pool *p, unsigned seed, decider chosen) {
    oracle_case c = oracle_case_of(p, seed);
    const char *shown_case = pool_printf(p, "seed %u:\n%s%s", seed, c.blif.at, c.ftp.at);
    const netlist *design = circuit_parse(p, format_named("blif"), "m.blif", c.blif.at, c.blif.count);
    assert_options options = {.engine = chosen, .count = true, .waveform = true};
    assertion_result r =
        assertions_check(p, assertions_parse(p, design, "m.ftp", c.ftp.at, c.ftp.count), &options).results.at[0];

    tally t = tally_of(&c);
    outcome expected = !t.admitted ? OUTCOME_ERROR
                       : t.surely  ? OUTCOME_FALSE
                       : t.failing ? OUTCOME_UNKNOWN
                                   : OUTCOME_PROVED;
    cr_assert_eq(r.outcome, expected, "%s, not %s, on %s", outcome_names[r.outcome], outcome_names[expected],
                 shown_case);
    if (expected == OUTCOME_ERROR) return expected;
    cr_assert(number(r.coverage.admitted) == t.admitted && number(r.coverage.failing) == t.failing &&
                  number(r.coverage.surely) == t.surely && number(r.coverage.unknown) == t.failing - t.surely,
              "wrong counts on %s", shown_case);
    if (expected == OUTCOME_PROVED) return expected;
    unsigned shown = number(r.failure.variables.at[0].decimal) | number(r.failure.variables.at[1].decimal) << 2;
    cr_assert(c.fails[shown] && c.passes[shown] == (expected == OUTCOME_UNKNOWN), "wrong values on %s", shown_case);
    cr_assert_eq(r.failure.depends_on.count > 0, expected == OUTCOME_UNKNOWN, "wrong unknowns on %s", shown_case);
    return expected;
}

static void compare_seeds(pool *p, unsigned first, unsigned count, decider chosen) {
    unsigned seen[OUTCOME_COUNT] = {0};
    EACH_IN_POOL (i, count, scratch) seen[compare(scratch, first + i, chosen)]++;
    for (outcome o = OUTCOME_PROVED; o <= OUTCOME_ERROR; o++)
        cr_assert_gt(seen[o], count / 25, "the seeds must exercise '%s'", outcome_names[o]);
}

POOL_TEST(random_assertions, exhaustive_agrees_with_plain_enumeration) { compare_seeds(p, 0, 1000, DECIDE_SWEEP); }

POOL_TEST(random_assertions, engines_agree_with_plain_enumeration) { compare_seeds(p, 1000000, 200, DECIDE_SYMBOLIC); }

/* A failing run longer than the oracle's has been replayed as a bounded assertion, which the tests above cover. */
POOL_TEST(random_assertions, one_without_a_last_cycle_holds_over_every_length) {
    unsigned proved = 0, failed = 0, count = seed_count(150);
    EACH_IN_POOL (seed, count, scratch) {
        unsigned failing_lengths;
        oracle_case c = oracle_endless_case_of(scratch, seed, &failing_lengths);
        const netlist *design = circuit_parse(scratch, format_named("blif"), "m.blif", c.blif.at, c.blif.count);
        assertion_vec all = assertions_parse(scratch, design, "m.ftp", c.ftp.at, c.ftp.count);
        assertion_result r = assertions_check(scratch, all, &(assert_options){0}).results.at[0];
        bool agrees = !is_failure(r.outcome)              ? !failing_lengths && r.outcome != OUTCOME_UNDECIDED
                      : r.prefix->cycles > ORACLE_LONGEST ? true
                                                          : failing_lengths >> r.prefix->cycles & 1;
        cr_assert(agrees, "%s, with %x, on seed %u:\n%s%s", outcome_names[r.outcome], failing_lengths, seed, c.blif.at,
                  c.ftp.at);
        proved += r.outcome == OUTCOME_PROVED;
        failed += is_failure(r.outcome);
    }
    cr_assert(proved > count / 10 && failed > count / 10, "the seeds must exercise both answers");
}
