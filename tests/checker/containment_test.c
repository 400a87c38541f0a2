#include <string.h>

#include "base/file.h"
#include "certs/verifier.h"
#include "checker/check.h"
#include "faultsem/monitor.h"
#include "tests/support/oracle.h"
#include "tests/support/testing.h"

typedef struct {
    unsigned masked, refuted, contained, with_second_rank, with_union, by_counters, by_tally, by_detection;
} tally;

/* A verdict that comes with evidence must validate: certificate_publish fails otherwise. */
static check_result decided(pool *p, const contract *c, const monitored *m, engine chosen) {
    /* A list of states cannot count, so enumeration would keep most of its proofs to itself. */
    check_options options = {chosen, .certify = chosen != ENGINE_ENUMERATE, .budget = BUDGET_SECOND};
    check_result result = check_problem(p, &m->problem, &options);
    if (result.verdict == VERDICT_NOT_MASKED) {
        result.evidence = (text){.pool = p};
        write_refutation(&result.evidence, c, m, &result.trace);
    }
    if (result.evidence.count)
        certificate_publish(p, pool_printf(p, "%s/cert", file_scratch_folder(p)),
                            &(claim){.masked = result.verdict == VERDICT_MASKED, .contract = c}, &result.evidence);
    return result;
}

static void note_evidence(pool *p, const problem *q, const char *evidence, tally *seen) {
    seen->contained += strstr(evidence, "\nwithin ") != NULL;
    seen->with_union += strstr(evidence, "\ntaint 2 ") != NULL;
    seen->by_counters += strstr(evidence, "\ncounters\n") != NULL;
    seen->by_tally += q->faults.at_once > 1 && strstr(evidence, "\ntally");
    vec_each (tick, &q->ticks)
        seen->with_second_rank += strstr(evidence, pool_printf(p, "\nrank %u 2 ", q->net->inputs.at[*tick])) != NULL;
}

static void compare_engines(pool *p, contract c, uint64_t seed, tally *seen) {
    monitored m = monitor_build(p, &c);
    size_t shortest;
    oracle_answer expected = plain_search(p, &c, &shortest);
    if (expected == ORACLE_TOO_LARGE) return;
    verdict wanted = expected == ORACLE_MASKED ? VERDICT_MASKED : VERDICT_NOT_MASKED;
    ++*(expected == ORACLE_MASKED ? &seen->masked : &seen->refuted);
    for (engine chosen = ENGINE_ENUMERATE; chosen < ENGINE_COUNT; chosen++) {
        if (chosen == ENGINE_SEARCH && expected == ORACLE_MASKED && seed % 4 && !m.loading) continue;
        check_result result = decided(p, &c, &m, chosen);
        bool may_give_up = chosen != ENGINE_ENUMERATE && result.verdict == VERDICT_UNDECIDED;
        cr_assert(result.verdict == wanted || may_give_up, "seed %lu: %s says %s, the plain search %s", seed,
                  engine_names[chosen], verdict_names[result.verdict], verdict_names[wanted]);
        if (chosen == ENGINE_ENUMERATE && wanted == VERDICT_NOT_MASKED)
            cr_assert_eq(result.trace.count, shortest + m.loading, "seed %lu: the trace is not shortest", seed);
        seen->by_detection += result.verdict == VERDICT_MASKED && strstr(result.method, "one induction");
        note_evidence(p, &m.problem, text_string(&result.evidence), seen);
    }
}

POOL_TEST(engines, agree_with_a_plain_search_under_ticks_and_few_faults) {
    tally seen = {0};
    unsigned seeds = seed_count(150);
    EACH_IN_POOL (seed, seeds, own) compare_engines(own, random_paced_contract(own, seed), seed, &seen);
    cr_assert(seen.masked > seeds / 4 && seen.refuted > seeds / 4, "the seeds must exercise both answers: %u, %u",
              seen.masked, seen.refuted);
    cr_assert(seen.contained > seen.masked / 2, "only %u of %u are contained", seen.contained, seen.masked);
    cr_assert(seen.with_second_rank && seen.with_union && seen.by_counters,
              "some evidence is never written: %u, %u, %u", seen.with_second_rank, seen.with_union, seen.by_counters);
}

POOL_TEST(engines, agree_with_a_plain_search_under_alarms_assumptions_and_faults_at_once) {
    tally seen = {0};
    unsigned seeds = seed_count(60);
    EACH_IN_POOL (seed, seeds, own) compare_engines(own, random_excused_contract(own, seed), seed, &seen);
    cr_assert(seen.masked > seeds / 4 && seen.refuted > seeds / 4, "the seeds must exercise both answers: %u, %u",
              seen.masked, seen.refuted);
    cr_assert(seen.by_tally > seeds / 20 && seen.by_detection > seeds / 20 && seen.contained,
              "some evidence is seldom written: %u, %u, %u", seen.by_tally, seen.by_detection, seen.contained);
}
