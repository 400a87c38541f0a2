#include "properties/certify.h"

#include <math.h>

#include "certs/verifier.h"
#include "checker/check.h"
#include "properties/satisfy.h"

/* The verifier can try all inputs itself, at about this many nodes in a few seconds. */
static const double most_enumerated_nodes = 3e8;
enum { EFFORT_AFTER_A_SWEEP = 5 };

typedef VEC(assertion_result *) result_list;

static string_vec assumptions_of(pool *p, const assertion_report *report, result_list covered) {
    string_vec lines = {0};
    vec_each (result, &covered) {
        const assertion *a = (*result)->assertion;
        vec_push(p, &lines,
                 pool_printf(p, "'bad' is 1 where assertion %s of %s fails on %s, as ftx compiled it", a->name,
                             a->where.file, a->design->name));
    }
    vec_each (assumption, &report->assumptions) vec_push(p, &lines, *assumption);
    return lines;
}

static void publish(pool *p, assertion_report *report, result_list covered, claim c, const text *evidence,
                    const char *path) {
    c.assumptions = assumptions_of(p, report, covered);
    certificate_publish(p, path, &c, evidence);
    vec_each (result, &covered) (*result)->certified = true;
    report->validated = true;
}

void certify_failure(pool *p, assertion_report *report, assertion_result *failed, const char *path) {
    obligation o = obligation_compile(p, failed->assertion);
    netlist *n = netlist_new(p, failed->assertion->name);
    u32_vec variables;
    problem q = problem_of_goal(n, goal_to_netlist(n, &o, o.fails, &variables));
    trace run = {0};
    bool *inputs = trace_extend(p, &run, n)->inputs;
    for (size_t i = 0; i < variables.count; i++) inputs[i] = failed->witness[variables.at[i]];
    text evidence = {.pool = p};
    write_trace_evidence(&evidence, n, &run);
    publish(p, report, (result_list){&failed, 1, 1}, (claim){.problem = &q}, &evidence, path);
}

/* The assertions share their inputs: none can fail exactly if their disjunction cannot. */
static problem any_fails(pool *p, result_list results) {
    netlist *n = netlist_new(p, "assertions");
    node_id bad = CONSTANT_0;
    vec_each (result, &results) {
        pool *scratch = pool_new(p);
        obligation o = obligation_compile(scratch, (*result)->assertion);
        u32_vec variables;
        bad = netlist_or(n, bad, goal_to_netlist(n, &o, o.fails, &variables));
        pool_free(scratch);
    }
    return problem_of_goal(n, bad);
}

static check_result prove_again(pool *p, const problem *q, check_options options) {
    check_result result = check_problem(p, q, &options);
    if (result.verdict == VERDICT_NOT_MASKED) fail(p, FTX_INTERNAL, "two engines disagree about an assertion");
    if (result.verdict == VERDICT_UNDECIDED && result.stopped) fail(p, result.stopped, "%s", result.reason);
    return result;
}

static bool yields_to_sat(pool *p, assertion_result *result) {
    pool *scratch = pool_new(p);
    report_progress(p, "%s: looking for a proof that the verifier can check", result->assertion->name);
    problem q = any_fails(scratch, (result_list){&result, 1, 1});
    bool proved = prove_again(scratch, &q, (check_options){.effort = EFFORT_AFTER_A_SWEEP}).verdict == VERDICT_MASKED;
    pool_free(scratch);
    return proved;
}

void certify_proofs(pool *p, assertion_report *report, const char *path) {
    result_list covered = {0};
    vec_each (result, &report->results)
        if (result->outcome == OUTCOME_PROVED) vec_push(p, &covered, result);
    problem q = any_fails(p, covered);
    bool is_small = ldexp(netlist_size(q.net), (int)q.net->inputs.count) <= most_enumerated_nodes;
    if (!is_small) {
        size_t kept = 0, all = covered.count;
        vec_each (result, &covered)
            if (!(*result)->swept || yields_to_sat(p, *result)) covered.at[kept++] = *result;
        covered.count = kept;
        if (kept < all) q = any_fails(p, covered);
    }
    if (!covered.count) return;
    check_result proof =
        prove_again(p, &q, (check_options){.engine = is_small ? ENGINE_ENUMERATE : ENGINE_AUTO, .certify = true});
    if (proof.verdict != VERDICT_MASKED) fail(p, FTX_TIMEOUT, "the engines gave up");
    publish(p, report, covered, (claim){.masked = true, .problem = &q}, &proof.evidence, path);
}
