/* Whether alarms and notices are raised without any fault. Where they are, they say nothing of a fault. */
#include "campaign/solve/false_alarms.h"

#include "checker/check.h"

/* The event counts from the end of the power-up, and until the assumption fails. */
static problem can_happen(pool *p, const testbench *s, netlist *net, node_id event) {
    node_id counts = netlist_not(net, netlist_or(net, s->monitor.powering, s->monitor.broken));
    problem q = {.net = net,
                 .bad = netlist_and(net, event, counts),
                 .faults = s->monitor.problem.faults,
                 .warmup = s->power_up,
                 .rare_inputs = s->monitor.problem.rare_inputs,
                 .offered = s->monitor.problem.offered};
    return problem_striking(p, &q, NULL, 0);
}

problem false_alarm_problem(pool *p, const testbench *s, node_id signal) {
    return can_happen(p, s, netlist_copy(p, s->net), signal);
}

/* A register of the wrong level may be low in a reset, and in the first cycle after one or after the start. */
static problem lull_problem(pool *p, const testbench *s, node_id signal) {
    netlist *net = netlist_copy(p, s->net);
    node_id resetting = netlist_or(net, s->monitor.resetting, s->monitor.powering);
    node_id starting = netlist_or(net, resetting, netlist_delay(net, resetting, true));
    return can_happen(p, s, net, netlist_not(net, netlist_or(net, signal, starting)));
}

static check_result decide(pool *p, problem q, budget units) {
    check_result result = check_problem(p, &q, &(check_options){.budget = units});
    if (result.stopped) fail(p, result.stopped, "%s", result.reason);
    return result;
}

static bool is_silent(pool *p, const testbench *s, node_id signal, const char *noun, const char *option, budget units) {
    if (signal == CONSTANT_0) return true;
    pool *scratch = pool_new(p);
    check_result raised = decide(scratch, false_alarm_problem(scratch, s, signal), units);
    if (raised.verdict == VERDICT_NOT_MASKED) {
        if (decide(scratch, lull_problem(scratch, s, signal), BUDGET_GLANCE).verdict == VERDICT_MASKED)
            fail_at(p, NOWHERE,
                    "%s is always raised without any fault, so it cannot tell of one. If it is active low, give %s "
                    "NAME=0",
                    noun, option);
        warn_at(p, NOWHERE,
                "%s can be raised without any fault, in cycle %zu; it counts only in cycles in which the fault-free "
                "run raises none. If it is active low, give %s NAME=0",
                noun, raised.trace.count - 1 - s->monitor.loading, option);
    }
    pool_free(scratch);
    return raised.verdict == VERDICT_MASKED;
}

bool false_alarms_examine(pool *p, const testbench *s) {
    is_silent(p, s, s->notice, "a notice", "--notice", BUDGET_GLANCE);
    return is_silent(p, s, s->alarm, "an alarm", "--alarm", BUDGET_FEW_SECONDS);
}
