
#include "base/file.h"
#include "base/process.h"
#include "certs/verifier.h"
#include "checker/check.h"
#include "faultsem/monitor.h"
#include "tests/support/oracle.h"
#include "tests/support/testing.h"

typedef struct {
    unsigned masked, refuted, by_twin_runs, by_ic3;
} tally;

/* Every certificate must validate too: certificate_publish fails otherwise. */
static check_result certified(pool *p, const contract *c, engine chosen) {
    monitored m = monitor_build(p, c);
    check_result result =
        check_problem(p, &m.problem, &(check_options){.engine = chosen, .certify = true, .budget = BUDGET_SECOND});
    if (result.verdict != VERDICT_UNDECIDED)
        certificate_publish(p, pool_printf(p, "%s/cert", file_scratch_folder(p)),
                            &(claim){.masked = result.verdict == VERDICT_MASKED, .contract = c}, &result.evidence);
    return result;
}

static void compare_engines(pool *p, scheme s, uint64_t seed, size_t most_cells, tally *seen) {
    contract c = random_contract(p, seed, s, most_cells);
    size_t shortest;
    oracle_answer expected = plain_search(p, &c, &shortest);
    if (expected == ORACLE_TOO_LARGE) return;
    verdict wanted = expected == ORACLE_MASKED ? VERDICT_MASKED : VERDICT_NOT_MASKED;
    ++*(expected == ORACLE_MASKED ? &seen->masked : &seen->refuted);
    for (engine chosen = ENGINE_ENUMERATE; chosen < ENGINE_COUNT; chosen++) {
        /* IC3 needs seconds to prove a time-redundant circuit. */
        if (chosen == ENGINE_SEARCH && s != SCHEME_TMR && expected == ORACLE_MASKED && seed % 8) continue;
        check_result result = certified(p, &c, chosen);
        bool may_give_up = chosen != ENGINE_ENUMERATE && result.verdict == VERDICT_UNDECIDED;
        cr_assert(result.verdict == wanted || may_give_up, "%s seed %lu: %s says %s, the plain search %s",
                  schemes[s].name, seed, engine_names[chosen], verdict_names[result.verdict], verdict_names[wanted]);
        if (chosen == ENGINE_ENUMERATE && wanted == VERDICT_NOT_MASKED)
            cr_assert_eq(result.trace.count, shortest, "%s seed %lu: the trace is not shortest", schemes[s].name, seed);
        seen->by_twin_runs += result.verdict == VERDICT_MASKED && result.engine == ENGINE_SYMBOLIC;
        seen->by_ic3 += result.verdict == VERDICT_MASKED && result.engine == ENGINE_SEARCH;
    }
}

static tally compare_on_seeds(pool *p, scheme s, uint64_t seeds, size_t most_cells) {
    tally seen = {0};
    EACH_IN_POOL (seed, seeds, own) compare_engines(own, s, seed, most_cells, &seen);
    cr_assert(seen.masked > seeds / 6 && seen.refuted > seeds / 6, "the seeds must exercise both answers: %u, %u",
              seen.masked, seen.refuted);
    cr_assert(seen.by_twin_runs > seen.masked / 2, "twin runs proved only %u of %u", seen.by_twin_runs, seen.masked);
    return seen;
}

POOL_TEST(engines, agree_with_a_plain_search_under_tmr) {
    tally seen = compare_on_seeds(p, SCHEME_TMR, seed_count(120), 3);
    cr_assert(seen.by_ic3 > seen.masked / 2, "IC3 proved only %u of %u", seen.by_ic3, seen.masked);
}

POOL_TEST(engines, agree_with_a_plain_search_under_ttr) { compare_on_seeds(p, SCHEME_TTR, seed_count(50), 2); }

POOL_TEST(engines, agree_with_a_plain_search_under_dtr) { compare_on_seeds(p, SCHEME_DTR, seed_count(24), 1); }

static trace random_trace(pool *p, const problem *q, rng *r) {
    u32_vec sites = problem_sites(p, q);
    trace t = {0};
    for (int i = 0; i < 24; i++) {
        trace_cycle *cycle = trace_extend(p, &t, q->net);
        for (size_t j = 0; j < q->net->inputs.count; j++) cycle->inputs[j] = random_below(r, 2);
        if (random_below(r, 2)) cycle->site = sites.at[random_below(r, sites.count)];
        vec_each (cell, &q->net->cells)
            if (random_below(r, 2)) vec_push(p, &cycle->latch_1, *cell);
    }
    return t;
}

POOL_TEST(semantics, gives_each_node_the_value_that_the_coq_specification_does) {
    const char *path = pool_printf(p, "%s/cert", file_scratch_folder(p));
    size_t glitches = 0;
    for (uint64_t seed = 0; seed < 45; seed++) {
        contract c = random_contract(p, seed, (scheme)(SCHEME_TMR + seed % 3), 4);
        problem q = monitor_build(p, &c).problem;
        trace t = random_trace(p, &q, &(rng){.seed = seed});
        text evidence = {.pool = p}, own = {.pool = p};
        write_trace_evidence(&evidence, q.net, &t);
        text whole = certificate_text(p, &(claim){.contract = &c}, &evidence);
        file_write(p, path, whole.at, whole.count);
        replay r = replay_start(p, q.net, c.faults.model);
        vec_each (cycle, &t) {
            replay_step(&r, cycle);
            for (node_id id = 0; id < netlist_size(q.net); id++) {
                text_char(&own, level_char(r.values[id]));
                glitches += r.values[id] == LEVEL_GLITCH;
            }
            text_char(&own, '\n');
        }
        process_result extracted = process_run(p, (const char *[]){verifier_find(p), "--simulate", path, NULL}, NULL);
        cr_assert_str_eq(text_string(&extracted.output), text_string(&own), "seed %lu", seed);
    }
    cr_assert_gt(glitches, 100);
}
