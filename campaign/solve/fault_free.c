/* What a campaign must know of the runs without faults before it can judge any fault. */
#include "campaign/solve/fault_free.h"

#include "checker/check.h"
#include "checker/decide.h"

bool fault_free_needs_witness(const testbench *s) {
    const start_terms *t = &s->fault_free.start;
    return t->dont_cares.count || (t->open.count && t->settling);
}

/* Against the wrong run of the source every fault would seem dangerous. */
static void require_fitting_witness(pool *p, const decision *d) {
    check_options glance = {.engine = ENGINE_SEARCH, .budget = BUDGET_GLANCE};
    if (check_problem(p, &d->monitor.problem, &glance).verdict == VERDICT_NOT_MASKED)
        fail_at(p, NOWHERE, "faults cannot be judged: %s. Give the hardened circuit alone, or --start-zero",
                d->found.result.reason);
}

fault_free_verdict fault_free_decide(pool *p, const testbench *s) {
    bool keeps_witness = fault_free_needs_witness(s);
    pool *own = keeps_witness ? p : pool_new(p);
    decision d = contract_decide(own, &s->fault_free, &(check_options){.budget = BUDGET_FAULT_FREE}, 0);
    const check_result *result = &d.found.result;
    if (result->verdict == VERDICT_NOT_MASKED)
        fail_at(p, NOWHERE,
                "the output '%s' is wrong in cycle %zu without any fault, so faults cannot be judged by it; 'ftx "
                "check' shows the run",
                s->observed.at[d.lost_output], result->trace.count - 1 - s->monitor.loading);
    if (result->verdict == VERDICT_UNDECIDED) {
        pool_poll(p);
        if (keeps_witness) require_fitting_witness(own, &d);
        warn_at(p, NOWHERE, "the circuit could not be proved right without faults, so many faults may stay unknown");
    }
    fault_free_verdict found = {result->verdict == VERDICT_MASKED, d.contract.witness};
    if (!keeps_witness) pool_free(own);
    return found;
}
