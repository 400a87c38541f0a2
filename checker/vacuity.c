/* Finds the claims that would hold for want of runs. An assumption that fails, and an alarm that is raised without a
 * fault, excuse all that follows. So the engines are asked what the fault-free circuit can do before that. */
#include "checker/vacuity.h"

#include "checker/check.h"
#include "faultsem/excuses.h"
#include "faultsem/monitor.h"
#include "netlist/cones.h"

enum { LONG_RUN = 64 /* cycles */ };

/* The fault-free circuit, and a node that is 1 for as long as losses have counted. */
typedef struct {
    pool *pool;
    monitored monitor;
    netlist *net;
    node_id counts;
    uint32_t first_cycle; /* in which outputs are compared */
} counted_runs;

static counted_runs counted_runs_of(pool *p, const contract *c, bool with_alarms) {
    contract fault_free = *c;
    contract_exclude_all(p, &fault_free);
    fault_free.faults = NO_FAULTS;
    counted_runs r = {p, monitor_build(p, &fault_free), .first_cycle = c->start.cycles};
    r.net = netlist_copy(p, r.monitor.problem.net);
    r.counts = netlist_and(r.net, netlist_not(r.net, r.monitor.broken), with_alarms ? r.monitor.silent : CONSTANT_1);
    return r;
}

static check_result can_happen(const counted_runs *r, const netlist *n, node_id event, budget units) {
    problem q = r->monitor.problem;
    q.net = n;
    q.bad = event;
    check_result result = check_problem(r->pool, &q, &(check_options){.budget = units});
    if (result.stopped) fail(r->pool, result.stopped, "%s", result.reason);
    return result;
}

/* Whether losses can still count so many cycles after the first that is compared. */
static verdict lasts(const counted_runs *r, uint32_t cycles) {
    netlist *n = netlist_copy(r->pool, r->net);
    node_id too_early = r->monitor.powering;
    for (uint32_t i = 0; i < cycles; i++) too_early = netlist_delay(n, too_early, true);
    return can_happen(r, n, netlist_and(n, r->counts, netlist_not(n, too_early)), BUDGET_GLANCE).verdict;
}

/* They can for ever if the cells that bear on it can come back to a state, which a free input has chosen to keep. */
static verdict lasts_for_ever(const counted_runs *r) {
    netlist *n = netlist_copy(r->pool, r->net);
    const bool *bears = netlist_cone(r->pool, r->net, &r->counts, 1);
    node_id has_kept = netlist_delay(n, CONSTANT_0, false), is_back = has_kept;
    netlist_latch(n, has_kept, netlist_or(n, has_kept, netlist_input(n, NO_NAME)));
    vec_each (cell, &r->net->cells) {
        if (!bears[*cell]) continue;
        node_id kept = netlist_delay(n, CONSTANT_0, false);
        netlist_latch(n, kept, netlist_mux(n, has_kept, *cell, kept));
        is_back = netlist_and(n, is_back, netlist_not(n, netlist_xor(n, *cell, kept)));
    }
    counted_runs widened = *r;
    widened.monitor.problem.power_up_inputs = 0;
    return can_happen(&widened, n, netlist_and(n, is_back, r->counts), BUDGET_GLANCE).verdict;
}

/* To the engines, an event that cannot happen is masked. */
#define IMPOSSIBLE VERDICT_MASKED
#define POSSIBLE VERDICT_NOT_MASKED

typedef struct {
    const char *end;  /* when losses have ceased to count in every run; NULL unless that is proved */
    const char *open; /* what is known instead; NULL if they count for ever in some run */
} endurance;

static endurance endurance_of(const counted_runs *r) {
    verdict at_first = lasts(r, 0);
    if (at_first == IMPOSSIBLE) return (endurance){.end = pool_printf(r->pool, "by cycle %u", r->first_cycle)};
    verdict for_ever = lasts_for_ever(r);
    if (for_ever == POSSIBLE) return (endurance){0};
    verdict for_long = lasts(r, LONG_RUN);
    if (for_long == POSSIBLE && for_ever != IMPOSSIBLE)
        return (endurance){.open = pool_printf(r->pool, "a run keeps it up to cycle %u, but none is known to for ever",
                                               r->first_cycle + LONG_RUN)};
    if (for_long != IMPOSSIBLE)
        return for_ever == IMPOSSIBLE ? (endurance){.end = "sooner or later"}
                                      : (endurance){.open = "no run is known that keeps it for long"};
    uint32_t kept = 0, lost = LONG_RUN;
    while (kept + 1 < lost) *(lasts(r, (kept + lost) / 2) == IMPOSSIBLE ? &lost : &kept) = (kept + lost) / 2;
    return (endurance){.end = pool_printf(r->pool, "by cycle %u", r->first_cycle + lost)};
}

void assumption_require_keepable(pool *p, contract *c) {
    if (!has_assumption(c)) return;
    pool *scratch = pool_new(p);
    counted_runs r = counted_runs_of(scratch, c, false);
    endurance known = endurance_of(&r);
    const char *words = excuse_text(p, c, c->excuses.assumption.at[0]);
    if (known.end)
        fail_at(p, NOWHERE, "--assume '%s': no run can keep this; each has broken it %s%s", words, known.end,
                c->start.cycles ? " (it must hold during the power-up too)" : "");
    if (known.open) {
        const char *phrase = pool_printf(p, "'%s' may end every run: %s", words, known.open);
        warn_at(p, NOWHERE, "%s", phrase);
        contract_make_up(p, c, phrase);
    }
    pool_free(scratch);
}

void invariants_require_true(pool *p, const contract *c) {
    if (!c->invariants.count) return;
    report_progress(p, "proving the given invariants");
    pool *scratch = pool_new(p);
    counted_runs r = counted_runs_of(scratch, c, false);
    const offers *given = &r.monitor.problem.offered;
    for (size_t i = 0; i < given->nodes.count; i++) {
        netlist *n = netlist_copy(scratch, given->net);
        node_id fails = netlist_not(n, netlist_or(n, given->nodes.at[i], r.monitor.powering));
        check_result found = can_happen(&r, n, fails, BUDGET_FEW_SECONDS);
        if (found.verdict == POSSIBLE)
            fail_at(p, NOWHERE, "--invariant '%s' can be false without any fault, in cycle %zu", c->invariants.at[i],
                    found.trace.count - 1 - r.monitor.loading);
        if (found.verdict == VERDICT_UNDECIDED)
            warn_at(p, NOWHERE,
                    "--invariant '%s' could not be proved by itself, so only a proof that implies it can use it; it "
                    "may need another beside it",
                    c->invariants.at[i]);
    }
    pool_free(scratch);
}

static const char *raised_alarm(pool *p, const contract *c, const monitored *m, const netlist *n, const trace *t) {
    replay r = replay_start(p, n, FAULT_FLIP);
    vec_each (cycle, t) replay_step(&r, cycle);
    const node_id *alarm = c->excuses.alarms.at;
    while (alarm < &vec_last(&c->excuses.alarms) && r.values[m->hardened_base + *alarm] != LEVEL_1) alarm++;
    return excuse_text(p, c, *alarm);
}

const char *alarms_doubt(pool *p, const contract *c) {
    if (!has_alarms(c)) return NULL;
    report_progress(p, "asking whether an alarm is raised without any fault");
    pool *scratch = pool_new(p);
    counted_runs r = counted_runs_of(scratch, c, true);
    const monitored *m = &r.monitor;
    node_id was_silent = vec_last(&m->problem.excuses) / 2;
    /* A run may be bound to break the assumption while a loss still waits for its alarm. */
    node_id is_over = m->broken;
    for (uint32_t t = assumption_reads_state(scratch, c) ? m->within : 0; t; t--)
        is_over = netlist_delay(r.net, is_over, false);
    node_id false_alarm = netlist_and(r.net, was_silent, netlist_not(r.net, netlist_or(r.net, m->silent, is_over)));
    check_result found = can_happen(&r, r.net, false_alarm, BUDGET_FAULT_FREE);
    const char *doubt = NULL;
    if (found.verdict == VERDICT_UNDECIDED)
        doubt = "no loss comes without an alarm, but it is not proved that the alarms are silent without faults";
    if (found.verdict == POSSIBLE) {
        const char *name = raised_alarm(scratch, c, m, r.net, &found.trace), *end = endurance_of(&r).end;
        if (end)
            fail_at(p, NOWHERE,
                    "--alarm: without any fault, every run has raised an alarm such as '%s' %s, which would excuse "
                    "every loss. Is its level right? NAME=0 is an alarm that is active low",
                    name, end);
        doubt = pool_printf(p,
                            "no loss comes without an alarm, but '%s' can be raised without any fault, in cycle %zu, "
                            "and would excuse all later losses; rule such runs out with --assume",
                            name, found.trace.count - 1 - m->loading);
    }
    pool_free(scratch);
    return doubt;
}
