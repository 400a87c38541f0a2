/* On seeded random models, every engine must answer as the oracle does, and the verifier must accept all evidence.
 * FTX_SEED_ROUND picks other seeds. */
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/process.h"
#include "tests/support/testing.h"
#include "tests/timed_agreement/compile.h"
#include "tests/timed_agreement/oracle.h"
#include "timed/certificate/certificate.h"
#include "timed/linear/alternation.h"
#include "timed/solve/solve.h"

typedef struct {
    pool *pool;
    unsigned seed;
    small_model small;
    spelling how;
    compiled compiled;
    oracle_answer expected;
    VEC(timed_part) parts;
    unsigned verdicts[TIMED_MEASURE + 1][TIMED_FAILS + 1]; /* by the kind of goal */
    unsigned unbounded, open_ends, fairness_decides, delays_vary;
} trial;

static const char *const engine_names[] = {"auto", "zones", "refine", "linear"};

static void next_model(trial *t, model_family family, unsigned number) {
    static const rational units[] = {{1, 1}, {1, 1}, {2, 3}, {1000, 1}};
    const char *round = getenv("FTX_SEED_ROUND");
    t->seed = number + 1000 * (round ? (unsigned)strtoul(round, NULL, 10) : 0);
    t->small = random_model(family, t->seed);
    t->how.unit = units[number % COUNT_OF(units)];
    t->compiled = compile(t->pool, &t->small, t->how);
    t->expected = family <= DIFFERENCES ? ask_regions(&t->small) : ask_grid(&t->small);
    t->fairness_decides += t->expected.fair[0] != t->expected.fair[LABELS - 1];
}

static const timed_part *ask(trial *t, timed_goal_kind kind, int labels, timed_engine engine) {
    timed_query *query = NEW(t->pool, timed_query);
    timed_answer *answer = NEW(t->pool, timed_answer);
    *query = query_of(t->pool, &t->compiled, kind, labels, engine);
    query->certify = kind != TIMED_MEASURE;
    for (size_t i = t->seed % 8; engine == TIMED_REFINE && i < query->model->constraints.count; i += 5)
        vec_push(t->pool, &query->hinted, (uint32_t)i);
    *answer = timed_solve(t->pool, query);
    timed_part *part = NEW(t->pool, timed_part);
    *part = (timed_part){
        pool_printf(t->pool, "seed %u, %s, goal %d with %d labels", t->seed, engine_names[engine], kind, labels),
        query->model, &query->goal, answer};
    t->verdicts[kind][answer->verdict]++;
    t->delays_vary += answer->run.delays_vary;
    cr_assert_eq(answer->verdict == TIMED_UNDECIDED, answer->reason != NULL, "%s", part->name);
    if (!query->certify || answer->verdict == TIMED_UNDECIDED) return part;
    bool has_evidence = answer->verdict == TIMED_HOLDS ? answer->engine != TIMED_LINEAR : !answer->run.delays_vary;
    cr_assert_eq(timed_is_certified(answer), has_evidence, "%s", part->name);
    if (has_evidence) vec_push(t->pool, &t->parts, *part);
    return part;
}

/* Orders two ends of sets of times. `outwards` is -1 for the least values, and 1 for the greatest. */
static int compare_ends(const trial *t, timed_extreme got, oracle_end expected, int outwards) {
    if (got.infinite) return 1;
    rational value = rational_multiply(t->pool, rational_of(t->pool, expected.value, expected.per_unit), t->how.unit);
    int order = outwards * rational_compare(got.value, value);
    return order ? order : got.attained - expected.attained;
}

static bool is_open(const timed_part *part, bool may_be_open) {
    bool open = part->answer->verdict == TIMED_UNDECIDED;
    cr_assert(may_be_open || !open, "%s: %s", part->name, part->answer->reason);
    return open;
}

static void agrees_on_verdicts(trial *t, timed_engine engine, bool may_be_open) {
    const timed_part *part = ask(t, TIMED_NEVER, 1, engine);
    if (!is_open(part, may_be_open))
        cr_assert_eq(part->answer->verdict == TIMED_FAILS, t->expected.reached, "%s", part->name);
    for (int labels = 1; labels <= LABELS; labels += LABELS - 1) {
        part = ask(t, TIMED_FINITELY, labels, engine);
        if (!is_open(part, may_be_open))
            cr_assert_eq(part->answer->verdict == TIMED_FAILS, t->expected.fair[labels - 1], "%s", part->name);
    }
}

/* No model this small has a finite bound beyond the oracle's horizon. */
static void agrees_on_bounds(trial *t, timed_engine engine, bool may_be_open) {
    const timed_part *part = ask(t, TIMED_MEASURE, 1, engine);
    const timed_answer *got = part->answer;
    if (is_open(part, may_be_open)) return;
    cr_assert_eq(got->verdict == TIMED_HOLDS, t->expected.reached, "%s", part->name);
    if (!t->expected.reached) return;
    cr_assert_eq(compare_ends(t, got->least, t->expected.least, -1), 0, "%s", part->name);
    cr_assert_eq(got->most.infinite, t->expected.most.value > HORIZON, "%s", part->name);
    cr_assert(got->most.infinite || !compare_ends(t, got->most, t->expected.most, 1), "%s", part->name);
    t->unbounded += got->most.infinite;
    t->open_ends += !got->least.attained || (!got->most.infinite && !got->most.attained);
}

/* What the grid finds, an engine must find. A run that only the engine finds goes to the verifier. */
static void finds_what_the_grid_finds(trial *t, timed_engine engine, bool may_be_open) {
    const timed_part *part = ask(t, TIMED_NEVER, 1, engine);
    if (!is_open(part, may_be_open) && t->expected.reached)
        cr_assert_eq(part->answer->verdict, TIMED_FAILS, "%s", part->name);
    timed_verdict safety = part->answer->verdict;
    part = ask(t, TIMED_FINITELY, 2, engine);
    if (!is_open(part, may_be_open) && t->expected.fair[1])
        cr_assert_eq(part->answer->verdict, TIMED_FAILS, "%s", part->name);
    part = ask(t, TIMED_MEASURE, 1, engine);
    if (is_open(part, may_be_open)) return;
    cr_assert_neq(part->answer->verdict, safety, "%s", part->name);
    if (!t->expected.reached) return;
    bool capped = t->expected.least.value == GRID_CAP * t->expected.least.per_unit;
    cr_assert(capped || compare_ends(t, part->answer->least, t->expected.least, -1) >= 0, "%s", part->name);
    cr_assert_geq(compare_ends(t, part->answer->most, t->expected.most, 1), 0, "%s", part->name);
}

static void conclude(const trial *t) {
    for (int kind = TIMED_NEVER; kind <= TIMED_MEASURE; kind++) {
        const unsigned *count = t->verdicts[kind];
        unsigned all = count[TIMED_UNDECIDED] + count[TIMED_HOLDS] + count[TIMED_FAILS];
        cr_log_info("goal %d: %u hold, %u fail, %u undecided", kind, count[TIMED_HOLDS], count[TIMED_FAILS],
                    count[TIMED_UNDECIDED]);
        cr_assert(count[TIMED_HOLDS] > all / 8 && count[TIMED_FAILS] > all / 8, "goal %d needs both answers", kind);
        cr_assert_leq(count[TIMED_UNDECIDED], all / 20, "goal %d", kind);
    }
    cr_log_info("%u unbounded, %u open ends, %u by fairness, %u with varying delays; %zu certified", t->unbounded,
                t->open_ends, t->fairness_decides, t->delays_vary, t->parts.count);
    const char *verifier = getenv("FTX_VERIFIER"),
               *path = pool_printf(t->pool, "%s/all.cert", file_scratch_folder(t->pool));
    cr_assert_not_null(verifier, "FTX_VERIFIER must name ftx-verifier");
    text certificate = timed_certificate_text(t->pool, t->parts.at, t->parts.count);
    file_write(t->pool, path, certificate.at, certificate.count);
    process_result verdict = process_run(t->pool, (const char *[]){verifier, path, NULL}, NULL);
    cr_assert(verdict.started && !verdict.status, "%.300s", text_string(&verdict.output));
}

static void agree_on_timed_automata(pool *p, model_family family, unsigned models) {
    trial t = {.pool = p};
    for (unsigned number = 0; number < models; number++) {
        next_model(&t, family, number);
        agrees_on_verdicts(&t, TIMED_ZONES, false);
        agrees_on_verdicts(&t, TIMED_REFINE, false);
        agrees_on_verdicts(&t, TIMED_LINEAR, family == DIFFERENCES);
        agrees_on_bounds(&t, TIMED_ZONES, false);
        agrees_on_bounds(&t, TIMED_LINEAR, family == DIFFERENCES);
    }
    conclude(&t);
    cr_assert(t.unbounded && t.open_ends && t.fairness_decides);
}

POOL_TEST(agreement, on_timed_automata) { agree_on_timed_automata(p, ONE_CLOCK_ATOMS, 150); }

POOL_TEST(agreement, on_timed_automata_with_differences) { agree_on_timed_automata(p, DIFFERENCES, 150); }

POOL_TEST(agreement, on_timed_automata_written_with_sums) {
    trial t = {.pool = p, .how.disguised = true};
    for (unsigned number = 200; number < 230; number++) {
        next_model(&t, number % 2 ? DIFFERENCES : ONE_CLOCK_ATOMS, number);
        agrees_on_verdicts(&t, TIMED_AUTO, true);
        agrees_on_bounds(&t, TIMED_AUTO, true);
    }
    conclude(&t);
}

POOL_TEST(agreement, on_general_sums) {
    trial t = {.pool = p};
    for (unsigned number = 0; number < 60; number++) {
        next_model(&t, GENERAL_SUMS, number);
        finds_what_the_grid_finds(&t, number % 4 ? TIMED_LINEAR : TIMED_AUTO, true);
    }
    conclude(&t);
}

POOL_TEST(agreement, and_a_verdict_on_every_alternating_automaton) {
    trial t = {.pool = p};
    for (unsigned number = 0; number < 100; number++) {
        next_model(&t, ALTERNATING_RQ, number);
        timed_query query = query_of(p, &t.compiled, TIMED_NEVER, 1, TIMED_LINEAR);
        const char *broken = broken_alternation(p, automaton_of(p, query.model, &query.goal));
        /* The generator keeps the other conditions. */
        cr_assert(!broken || strstr(broken, "for ever"), "seed %u: %s", t.seed, broken);
        if (broken) continue;
        finds_what_the_grid_finds(&t, TIMED_LINEAR, false);
    }
    conclude(&t);
}
