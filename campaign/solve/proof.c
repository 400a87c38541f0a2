/* One attempt to prove something of a fault or a group: builds the problem, asks the engines, and records the answer.
 */
#include "campaign/solve/proof.h"

#include "campaign/solve/witness.h"

enum { MOST_UNROLLED_NODES = 500000 };

uint32_t calm_cycles(const testbench *s) { return 2 * schemes[s->contract->scheme].period - 1; }

uint32_t longest_lookahead(const testbench *s) {
    size_t cycles = MOST_UNROLLED_NODES / s->net->nodes.count + 2 * calm_cycles(s) + 4;
    return cycles < LONGEST_LOOKAHEAD ? (uint32_t)cycles : LONGEST_LOOKAHEAD;
}

static void take_proof(proof_context *ex, const u32_vec *indices, const proof_plan *how, const check_result *result) {
    const testbench *s = ex->classification->testbench;
    question_set refuted = how->questions;
    if (how->approach == BY_STRIKES && result->repair > s->timing.repair) refuted &= ~(question_set)ASK_LINGER;
    if (how->approach == BY_LOOKAHEAD && how->struck + how->calm <= s->timing.repair) refuted |= ASK_LINGER;
    vec_each (index, indices)
        finding_refute(s, &ex->classification->findings[*index], refuted, how->exact ? BY_SINGLE : BY_GROUP);
}

static void take_trace(proof_context *ex, uint32_t index, question_set question, const problem *q, const trace *t) {
    finding *found = &ex->classification->findings[index];
    if (question == ASK_DANGER) found->witness = witness_of_trace(ex->pool, q, t);
    finding_confirm(found, question, BY_SINGLE);
}

/* The sites that the engine blames for a failure, if it is one of their own sites. */
static void blame(pool *p, const check_result *result, u32_vec *blamed) {
    vec_each (cycle, &result->trace)
        if (cycle->site != NO_NODE) vec_push(p, blamed, cycle->site);
    if (result->verdict == VERDICT_UNDECIDED && result->fault_free_safe)
        u32_append(p, blamed, result->open_sites.at, result->open_sites.count);
}

bool try_proof(proof_context *ex, pool *p, const u32_vec *indices, const proof_plan *how, u32_vec *blamed) {
    pool *scratch = pool_new(p);
    problem q = plan_problem(scratch, ex->classification, indices, how);
    q.has_code = ex->classification->has_code;
    check_options options = how->engines;
    options.certify = ex->on_proof != NULL;
    check_result result = check_problem(scratch, &q, &options);
    /* An answer that the clock has cut short would differ from run to run. */
    if (result.verdict == VERDICT_UNDECIDED && result.stopped != FTX_OK)
        fail(scratch, result.stopped, "%s", result.reason);
    if (result.verdict == VERDICT_MASKED) {
        if (ex->on_proof) ex->on_proof(ex, &q, &result.evidence, how, indices);
        take_proof(ex, indices, how, &result);
    } else if (result.verdict == VERDICT_NOT_MASKED && how->exact && how->approach == BY_RUN) {
        take_trace(ex, indices->at[0], how->questions, &q, &result.trace);
    } else if (blamed) {
        blame(p, &result, blamed);
    }
    pool_free(scratch);
    return result.verdict == VERDICT_MASKED;
}
