/* The start of a campaign: the fault-free runs are checked, and the structure answers what it can. */
#include "campaign/model/classification.h"

#include "checker/symbolic/islands.h"

static _Noreturn void refuse_fault_free_loss(pool *p, const testbench *s, const problem *q, const trace *t) {
    replay run = replay_start(p, q->net, FAULT_SET);
    vec_each (cycle, t) replay_step_fault_free(&run, cycle);
    size_t output = 0;
    while (output + 1 < s->observed.count && run.values[s->monitor.lost.at[output]] == LEVEL_0) output++;
    fail_at(p, NOWHERE,
            "the output '%s' is wrong in cycle %zu without any fault, so faults cannot be judged by it; 'ftx check' "
            "shows the run",
            s->observed.at[output], t->count - 1);
}

static bool prove_fault_free(pool *p, const testbench *s) {
    pool *scratch = pool_new(p);
    problem q = problem_striking(scratch, &s->monitor.problem, NULL, 0);
    check_result result = check_problem(scratch, &q, &(check_options){.budget = BUDGET_FAULT_FREE});
    if (result.verdict == VERDICT_NOT_MASKED) refuse_fault_free_loss(scratch, s, &q, &result.trace);
    if (result.verdict == VERDICT_UNDECIDED) {
        pool_poll(p);
        warn_at(p, NOWHERE, "the circuit could not be proved right without faults, so many faults may stay unknown");
    }
    pool_free(scratch);
    return result.verdict == VERDICT_MASKED;
}

/* An alarm of the wrong polarity is always raised, and would excuse every fault. */
static void warn_of_false_alarms(pool *p, const testbench *s) {
    if (s->alarm == CONSTANT_0) return;
    pool *scratch = pool_new(p);
    problem raised = {.net = s->net, .bad = s->alarm, .faults = s->monitor.problem.faults};
    raised = problem_striking(scratch, &raised, NULL, 0);
    check_result result = check_problem(scratch, &raised, &(check_options){.budget = BUDGET_GLANCE});
    if (result.verdict == VERDICT_NOT_MASKED)
        warn_at(p, NOWHERE,
                "an alarm can be raised without any fault, in cycle %zu, and then excuses the losses of that run; if "
                "it is active low, give --alarm PORT=0",
                result.trace.count - 1);
    pool_free(scratch);
}

classification *classification_make(pool *p, const testbench *s, fault_vec faults) {
    classification *st = NEW(p, classification);
    *st = (classification){.testbench = s,
                           .faults = faults,
                           .findings = NEW_ARRAY(p, finding, faults.count),
                           .fault_free_proved = prove_fault_free(p, s),
                           .asked = ASK_ALL};
    warn_of_false_alarms(p, s);
    st->facts = reduce_population(p, s, &faults, st->fault_free_proved, st->findings);
    st->islands = islands_colour_by_simulation(p, s->net);
    for (size_t i = 0; i < faults.count; i++)
        if (st->facts[i].loops && !st->facts[i].reduction)
            warn_at(p, NOWHERE, "the %s of '%s' and '%s' closes a combinational loop, and is not examined",
                    fault_kind_names[faults.at[i].kind], node_name(s->net, faults.at[i].site),
                    node_name(s->net, faults.at[i].other));
    return st;
}
