/* Decides a contract whose source may have many runs for the same inputs. A witness picks one of them, which makes an
 * ordinary problem: first a cheap guess, then a thorough one. If both fail, that refutes only the guesses, so the
 * search turns to failures that no witness could mend. */
#include "checker/decide.h"

#include "checker/alternation.h"
#include "checker/witness/definite.h"
#include "checker/witness/dont_cares.h"
#include "faultsem/start_terms.h"

static void guess_witness(pool *p, contract *c, bool thorough) {
    const start_terms *t = &c->start;
    /* Where the hardened circuit's start is known, the source's written one mostly matches it. */
    bool follows = t->open.count && t->settling && (thorough || t->unknown.count),
         resolves = thorough && t->dont_cares.count;
    if (!follows && !resolves) return;
    report_progress(p, "matching the cells of the two circuits");
    cell_matching cells = cells_match(p, c, !thorough);
    if (follows) c->witness = (source_run){0};
    for (size_t i = 0, passed = 0; follows && passed < t->open.count; i++)
        if (c->source->cells.at[i] == t->open.at[passed]) {
            vec_push(p, &c->witness.followers, cells.of_source[i]);
            passed++;
        }
    if (resolves) dont_cares_resolve(p, c, &cells);
}

/* Returns whether the result stands, whatever the witness. */
static bool try_witness(pool *p, decision *d, const check_options *options, uint32_t most_k) {
    d->monitor = monitor_build(p, &d->contract);
    const problem *q = &d->monitor.problem;
    d->found = most_k ? least_k_find(p, q, options, most_k)
                      : (least_k){.k = q->faults.k, .result = check_problem(p, q, options)};
    check_result *result = &d->found.result;
    if (result->verdict != VERDICT_NOT_MASKED) return result->verdict == VERDICT_MASKED || result->stopped;
    d->lost_output = definite_loss(p, &d->contract, &d->monitor, &result->trace);
    return d->lost_output != NO_OUTPUT;
}

static void search_definite_failure(pool *p, decision *d, const check_options *options) {
    check_options bounded = {options->engine, .budget = options->budget ? options->budget : BUDGET_WIDER_CLAIM};
    /* A proof of these problems would say nothing of the contract. */
    if (bounded.engine != ENGINE_ENUMERATE) bounded.engine = ENGINE_SEARCH;
    check_result result = {0};
    for (int with_faults = 0; with_faults < 2 && !result.stopped; with_faults++) {
        problem q = with_faults ? definite_by_faults(p, &d->monitor) : definite_without_faults(p, &d->contract);

        if (with_faults && !problem_sites(p, &q).count) break;
        result = check_problem(p, &q, &bounded);
        if (result.verdict != VERDICT_NOT_MASKED) continue;
        d->lost_output = definite_loss(p, &d->contract, &d->monitor, &result.trace);
        if (d->lost_output == NO_OUTPUT) fail(p, FTX_INTERNAL, "a definite failure does not replay");
        uint32_t gap = trace_least_gap(&q, &result.trace);
        d->found = (least_k){.refuted = gap, .k = d->contract.faults.k, .result = result};
        return;
    }
    static const char reason[] = "the circuits differ where the source has an x or a cell that nothing sets, and no "
                                 "run of the source was found that the hardened circuit follows";
    d->found = (least_k){.k = d->contract.faults.k,
                         .result = {.stopped = result.stopped, .reason = result.stopped ? result.reason : reason}};
}

static bool has_second_guess(const start_terms *t) {
    return t->dont_cares.count || (t->open.count && t->settling && !t->unknown.count);
}

decision contract_decide(pool *p, const contract *c, const check_options *options, uint32_t most_k) {
    decision d = {.contract = *c};
    bool can_guess_again = has_second_guess(&c->start);
    check_options first = *options;
    if (can_guess_again && !first.search_budget) first.search_budget = BUDGET_WIDER_CLAIM;
    guess_witness(p, &d.contract, false);
    bool stands = try_witness(p, &d, &first, most_k);
    if (!stands && can_guess_again) {
        guess_witness(p, &d.contract, true);
        stands = try_witness(p, &d, options, most_k);
    }
    if (!stands && d.found.result.verdict == VERDICT_NOT_MASKED) search_definite_failure(p, &d, options);
    alternation_require(p, &d, options);
    d.contract.faults.k = d.monitor.problem.faults.k = d.found.k;
    return d;
}

void contract_choose_witness(pool *p, contract *c) {
    guess_witness(p, c, false);
    if (!has_second_guess(&c->start)) return;
    contract fault_free = *c;
    contract_exclude_all(p, &fault_free);
    decision d = contract_decide(p, &fault_free, &(check_options){.budget = BUDGET_SECOND}, 0);
    if (d.found.result.verdict == VERDICT_MASKED) c->witness = d.contract.witness;
}
