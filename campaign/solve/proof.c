/* One attempt to prove something of a fault or a group: builds the problem, asks the engines, and records the answer.
 */
#include "campaign/solve/proof.h"

#include "campaign/solve/witness.h"

enum { LONGEST_LOOKAHEAD = 64, MOST_UNROLLED_NODES = 500000 };

uint32_t calm_cycles(const testbench *s) { return 2 * schemes[s->contract->scheme].period - 1; }

uint32_t longest_lookahead(const testbench *s) {
    size_t cycles = MOST_UNROLLED_NODES / s->net->nodes.count + 2 * calm_cycles(s) + 4;
    return cycles < LONGEST_LOOKAHEAD ? (uint32_t)cycles : LONGEST_LOOKAHEAD;
}

static const char *what_it_shows(pool *p, const proof_plan *how) {
    if (how->approach == BY_STRIKES) return "no safety output is lost, when these sites are struck far apart";
    if (how->approach == BY_EVERY_LOSS) return "every loss is followed by an alarm or a safe state in time";
    if (how->approach == BY_FIRST_ERROR)
        return "struck in any state of a fault-free run, the circuit raises the alarm in time, or loses no safety "
               "output and is in the fault-free state again";
    if (how->approach == BY_LOOKAHEAD)
        return pool_printf(p,
                           "struck in any state of a fault-free run, the circuit loses no safety output and is in the "
                           "fault-free state again after %u cycle%s",
                           how->struck + how->calm, plural(how->struck + how->calm));
    return how->questions == ASK_LOSS ? "no safety output is lost"
                                      : "no safety output is lost without an alarm or a safe state in time";
}

static problem build_miter(pool *p, const classification *st, const u32_vec *indices, const proof_plan *how) {
    fault *faults = NEW_ARRAY(p, fault, indices->count);
    for (size_t i = 0; i < indices->count; i++) faults[i] = st->faults.at[indices->at[i]];
    fault_group who = {faults, indices->count, how->exact};
    switch (how->approach) {
    case BY_STRIKES: return miter_strikes(p, st->testbench, who, how->questions & ASK_LINGER);
    case BY_LOOKAHEAD: return miter_lookahead(p, st->testbench, who, how->questions, how->struck, how->calm);
    case BY_EVERY_LOSS: return miter_every_loss(p, st->testbench, who);
    case BY_FIRST_ERROR: return miter_first_error(p, st->testbench, who);
    default: return miter_run(p, st->testbench, who, how->questions);
    }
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
    problem q = build_miter(scratch, ex->classification, indices, how);
    check_options options = how->engines;
    options.certify = ex->on_proof != NULL;
    check_result result = check_problem(scratch, &q, &options);
    /* An answer that the clock has cut short would differ from run to run. */
    if (result.verdict == VERDICT_UNDECIDED && result.stopped != FTX_OK)
        fail(scratch, result.stopped, "%s", result.reason);
    if (result.verdict == VERDICT_MASKED) {
        if (ex->on_proof) ex->on_proof(ex, &q, &result.evidence, what_it_shows(scratch, how), indices);
        take_proof(ex, indices, how, &result);
    } else if (result.verdict == VERDICT_NOT_MASKED && how->exact && how->approach == BY_RUN) {
        take_trace(ex, indices->at[0], how->questions, &q, &result.trace);
    } else if (blamed) {
        blame(p, &result, blamed);
    }
    pool_free(scratch);
    return result.verdict == VERDICT_MASKED;
}
