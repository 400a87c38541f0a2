/* Gives an assertion's verdict its certificate: the failing run, or a proof. Exhaustive evaluation leaves none, so
 * there the checker looks for one. */
#include "properties/certify.h"

#include <math.h>

#include "certs/bundle.h"
#include "certs/verifier.h"
#include "checker/check.h"
#include "properties/design.h"
#include "properties/satisfy.h"

/* The verifier can try all inputs itself, at about this many nodes in a few seconds. */
static const double most_enumerated_nodes = 3e8, nodes_at_a_glance = 1e7;

static string_vec assumptions_of(pool *p, const assertion_results *report, const assertion_result *result) {
    const assertion *a = result->assertion;
    string_vec lines = {0};
    vec_push(
        p, &lines,
        pool_printf(p, "`bad` is 1 where %s breaks the assertion %s (%td of %zu checked, in %s), as ftx compiled it",
                    a->design->name, a->name, result - report->results.at + 1, report->results.count, a->where.file));
    vec_push(p, &lines, PART_OF_A_BUNDLE);
    string_vec relevant = design_assumptions(p, a->design, a->from_reset);
    vec_each (assumption, &relevant) vec_push(p, &lines, *assumption);
    return lines;
}

static text failing_run(pool *p, const problem *q, const u32_vec *variables, const bool *witness) {
    trace run = {0};
    bool *inputs = trace_extend(p, &run, q->net)->inputs;
    for (size_t i = 0; i < variables->count; i++) inputs[i] = witness[variables->at[i]];
    text evidence = {.pool = p};
    write_trace_evidence(&evidence, q->net, &run);
    return evidence;
}

static text proof_by(pool *p, const problem *q, engine chosen, budget given) {
    check_result result =
        check_problem(p, q, &(check_options){.engine = chosen, .certify = true, .budget = given, .no_search = true});
    if (result.verdict == VERDICT_NOT_MASKED) fail(p, FTX_INTERNAL, "two engines disagree about '%s'", q->net->name);
    if (result.verdict == VERDICT_UNDECIDED && result.stopped) fail(p, result.stopped, "%s", result.reason);
    return result.evidence;
}

static text proof_of(pool *p, const problem *q, bool swept) {
    if (!swept) return proof_by(p, q, ENGINE_AUTO, BUDGET_UNLIMITED);
    double nodes = ldexp(netlist_size(q->net), (int)q->net->inputs.count);
    bool can_enumerate = nodes <= most_enumerated_nodes;
    text proof = {0};
    if (nodes > nodes_at_a_glance)
        proof = proof_by(p, q, ENGINE_SYMBOLIC, can_enumerate ? BUDGET_GLANCE : BUDGET_SECOND);
    return proof.count || !can_enumerate ? proof : proof_by(p, q, ENGINE_ENUMERATE, BUDGET_UNLIMITED);
}

text assertion_certificate(pool *kept, pool *p, const assertion_results *report, const assertion_result *result) {
    obligation o = obligation_compile(p, result->assertion);
    u32_vec variables;
    problem q = problem_of_goal(p, &o, o.fails, &variables);
    claim c = {.masked = has_proof(result->outcome), .problem = &q, .assumptions = assumptions_of(p, report, result)};
    if (o.latches || result->evidence.count) return certificate_validated(kept, p, &c, &result->evidence);
    text evidence = c.masked ? proof_of(p, &q, result->swept) : failing_run(p, &q, &variables, result->witness);
    return evidence.count ? certificate_validated(kept, p, &c, &evidence) : (text){0};
}

void assertions_write_bundle(pool *p, const char *path, const assertion_results *report, string_vec options) {
    bundle_draft b = {.manifest = {.kind = BUNDLE_OF_ASSERTIONS, .options = options}};
    bool from_reset = false;
    vec_each (r, &report->results) {
        uint32_t number = (uint32_t)b.manifest.subjects.count;
        vec_push(p, &b.manifest.subjects, (bundle_subject){outcome_names[r->outcome], r->assertion->name});
        const char *method = r->assertion->is_own ? OWN_STATEMENT_PART : "assertion";
        if (r->certificate.count) bundle_add(p, &b, method, &(u32_vec){&number, 1, 1}, &r->certificate);
        from_reset |= r->assertion->from_reset;
    }
    b.manifest.made_up = design_made_up(p, report->results.at[0].assertion->design, from_reset);
    if (b.manifest.parts.count) bundle_write(p, path, &b);
}
