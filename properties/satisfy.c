/* Decides whether a literal of an assertion's graph can be 1: by exhaustive evaluation where that is quick, else by
 * simulation, algebra and SAT. */
#include "properties/satisfy.h"

#include <math.h>

#include "checker/check.h"
#include "faultsem/simulator.h"
#include "logic/exhaustive/exhaustive.h"

enum { RANDOM_ROUNDS = 16, MOST_GLANCED_OPERATIONS = 1000 };
static const double share_for_sat = 0.1, seconds_at_a_glance = 0.05;

static answer by_exhaustion(pool *p, const obligation *o, const exhaustive_program *program, bool *values) {
    bool found = exhaustive_find(p, program, &(exhaustive_options){.title = o->assertion->name}, values);
    return (answer){found ? ANSWER_FOUND : ANSWER_NEVER, values,
                    pool_printf(p, found ? "a sweep of the 2^%u assignments" : "a sweep of all 2^%u assignments",
                                exhaustive_inputs(program)),
                    .swept = true};
}

static bool found_by_chance(pool *p, const problem *q, const u32_vec *variables, bool *values) {
    simulator *s = simulator_new(p, q->net);
    rng random = {0};
    for (unsigned round = 0; round < RANDOM_ROUNDS; round++) {
        for (size_t i = 0; i < variables->count; i++) s->inputs[i] = lanes_biased(&random);
        simulator_evaluate(s, NULL, 0);
        unsigned lane = lanes_take(&s->low[q->bad]);
        if (lane == LANES) continue;
        for (size_t i = 0; i < variables->count; i++) values[variables->at[i]] = lane_get(&s->inputs[i], lane);
        return true;
    }
    return false;
}

static answer by_engines(pool *p, const obligation *o, literal goal, const check_options *options, bool *values) {
    pool *scratch = pool_new(p);
    u32_vec variables;
    problem q = problem_of_goal(scratch, o, goal, &variables);
    if (found_by_chance(scratch, &q, &variables, values)) {
        pool_free(scratch);
        return (answer){ANSWER_FOUND, values, "random simulation", .swept = false};
    }
    check_result result = check_problem(scratch, &q, options);
    if (result.verdict == VERDICT_UNDECIDED && result.stopped) fail(p, result.stopped, "%s", result.reason);
    answer a = {ANSWER_OPEN, values, "the engines gave up", .swept = false};
    if (result.verdict != VERDICT_UNDECIDED) {
        a.kind = result.verdict == VERDICT_MASKED ? ANSWER_NEVER : ANSWER_FOUND;
        const char *symbolic = result.used_algebra ? "algebra and SAT" : "symbolic simulation and SAT";
        a.method = pool_printf(p, "%s", result.engine == ENGINE_SYMBOLIC ? symbolic : result.method);
    }
    a.evidence.pool = p;
    if (a.kind == ANSWER_NEVER) text_bytes(&a.evidence, result.evidence.at, result.evidence.count);
    for (size_t i = 0; a.kind == ANSWER_FOUND && i < variables.count; i++)
        values[variables.at[i]] = vec_last(&result.trace).inputs[i];
    pool_free(scratch);
    return a;
}

/* Much logic on few inputs is mostly a multiplier: what algebra does not prove at a glance, SAT will not either. */
static bool is_dense(const exhaustive_program *program) {
    return program && program->code.count > MOST_GLANCED_OPERATIONS;
}

/* Where exhaustive evaluation will decide the question, SAT gets a small share of that time. */
static budget budget_for_sat(const exhaustive_program *program, budget given) {
    if (given || !program) return given;
    double units = BUDGET_SECOND * exhaustive_seconds(program) * share_for_sat;
    return units < BUDGET_FEW_SECONDS && is_dense(program) ? BUDGET_GLANCE
                                                           : BUDGET_SECOND * (budget)ceil(units / BUDGET_SECOND);
}

static answer by_any_means(pool *p, const obligation *o, literal goal, satisfy_options limits, bool *values) {
    if (is_constant(goal))
        return (answer){goal ? ANSWER_FOUND : ANSWER_NEVER, values, "symbolic simulation", .swept = false};
    const exhaustive_program *program =
        limits.engine == DECIDE_SYMBOLIC ? NULL : exhaustive_compile(p, o->aig, &goal, 1, NULL);
    bool glances = limits.budget == BUDGET_GLANCE;
    if (program && (limits.on_all_cores || exhaustive_seconds(program) <= (glances ? seconds_at_a_glance : 1)))
        return by_exhaustion(p, o, program, values);
    answer a = {.method =
                    pool_printf(p, "a sweep takes at most %d bits of variables and unknowns", MOST_EXHAUSTIVE_INPUTS)};
    check_options options = {
        .certify = limits.certify, .budget = budget_for_sat(program, limits.budget), .no_search = true};
    if (limits.engine != DECIDE_SWEEP) a = by_engines(p, o, goal, &options, values);
    a.swept = a.kind == ANSWER_OPEN && program;
    return a;
}

answer satisfy(pool *p, const obligation *o, literal goal, satisfy_options limits) {
    bool *values = NEW_ARRAY(p, bool, aig_size(o->aig));
    answer a = by_any_means(p, o, goal, limits, values);
    if (a.kind != ANSWER_FOUND) {
        pool_release(values);
        a.values = NULL;
        return a;
    }
    aig_evaluate(o->aig, values);
    if (!literal_value(values, goal)) fail(p, FTX_INTERNAL, "the assignment that %s found is wrong", a.method);
    return a;
}
