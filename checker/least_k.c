/* Finds the least k that is masked: doubles k until one is, then bisects. A failing run refutes every k up to its
 * least gap between faults. */
#include "checker/least_k.h"

typedef struct {
    pool *pool, *result_pool;
    problem problem;
    check_options options;
    uint32_t most_k;
    least_k found;
} bisection;

static verdict try_k(bisection *b, uint32_t k, bool bounded) {
    pool *own = pool_new(b->pool);
    check_options options = b->options;
    if (bounded && !options.budget) options.budget = BUDGET_ONE_OF_MANY;
    b->problem.faults.k = k;
    report_progress(own, "trying k = %u", k);
    check_result result = check_problem(own, &b->problem, &options);
    b->found.stopped = result.stopped != FTX_OK;
    if (result.verdict == VERDICT_NOT_MASKED) b->found.refuted = trace_least_gap(&b->problem, &result.trace);
    if (result.verdict == VERDICT_MASKED) b->found.masked = k;
    if (b->found.masked && result.verdict != VERDICT_MASKED) {
        pool_free(own);
        return result.verdict;
    }
    pool_free(b->result_pool);
    b->result_pool = own;
    b->found.result = result;
    b->found.k = result.verdict == VERDICT_NOT_MASKED ? b->most_k : k;
    return result.verdict;
}

least_k least_k_find(pool *p, const problem *q, const check_options *options, uint32_t most_k) {
    bisection b = {.pool = p, .problem = *q, .options = *options, .most_k = most_k};
    least_k *found = &b.found;
    uint32_t unsettled = 0; /* the largest k below the masked one that a try left open */
    for (uint32_t k = q->faults.k;
         !found->masked && found->refuted < most_k && unsettled < most_k && !found->stopped;) {
        if (k > most_k) k = most_k;
        if (try_k(&b, k, k < most_k) == VERDICT_UNDECIDED) unsettled = k;
        k = found->refuted > k && found->refuted < most_k ? 2 * found->refuted : 2 * k;
    }
    for (bool first = true; found->masked && !found->stopped; first = false) {
        uint32_t floor = unsettled > found->refuted ? unsettled : found->refuted;
        if (floor + 1 >= found->masked) break;
        /* The answer is seldom far below the time of repair. */
        uint32_t repair = found->result.repair, k = (floor + found->masked) / 2;
        if (repair != REPAIR_UNKNOWN && repair > floor && repair < found->masked)
            k = repair;
        else if (first || repair == found->masked)
            k = found->masked - 1;
        if (try_k(&b, k, true) == VERDICT_UNDECIDED) unsettled = k;
    }
    if (found->result.verdict == VERDICT_NOT_MASKED && found->refuted < most_k) found->k = found->refuted;
    return *found;
}
