/* The engine for lockstep: finds the delay, pairs the cells, and proves that they stay equal across time. */
#include "checker/shifts/shifts.h"

#include "checker/core/auxiliary.h"
#include "checker/shifts/delay.h"
#include "checker/shifts/until_alarm.h"
#include "checker/symbolic/evidence.h"
#include "netlist/cones.h"

/* The cores may take some cycles to fall into step. An attempt costs about so many evaluations of each node. */
enum { LATE_START = LONGEST_DELAY, EVALUATIONS_PER_NODE = 1000 };

static void conclude_without_faults(const shifted_invariant *s, uint32_t delay) {
    job *j = s->job;
    job_begin_evidence(j, "symbolic");
    if (j->certify) {
        text runs[TWIN_KINDS] = {{.pool = j->pool}, {.pool = j->pool}};
        for (twin_kind kind = 0; kind < TWIN_KINDS; kind++) text_put(&runs[kind], "end\n");
        write_invariant(&j->result.evidence, s->invariant, 0, &(fact_book){0});
        write_runs(&j->result.evidence, s->invariant, runs);
    }
    j->result.method = pool_printf(j->pool, "an invariant across %u cycle%s", delay, plural(delay));
    job_conclude_masked(j, ENGINE_SYMBOLIC);
}

/* NULL if there is no lockstep to speak of. Without faults, one with no delay needs no engine of its own. */
static const pairing *guess_from(pool *p, const job *j, uint32_t warmup) {
    uint32_t delay = delay_guess(p, &j->problem, warmup);
    if (!delay && !j->sites.count) return NULL;
    report_progress(p, "pairing the cells of a lockstep");
    const pairing *guess = pairing_guess(p, &j->problem, delay, warmup);
    return guess && (guess->pairs.count || !delay) ? guess : NULL;
}

static bool prove(pool *p, job *j, const pairing *guess, bool foresees_alarms) {
    if (!guess) return false;
    pool *scratch = pool_new(p);
    const shifted_invariant *s = shifted_invariant_prove(scratch, j, guess, foresees_alarms);
    if (s && j->sites.count) contain_until_alarm(scratch, s, guess->delay);
    if (s && !j->sites.count) conclude_without_faults(s, guess->delay);
    bool is_proved = s && job_adopt(j, s->job);
    pool_free(scratch);
    return is_proved;
}

/* A silent cell that no shadow reaches was only idle in the simulation, and that is slow to refute. */
static bool prove_foreseeing(pool *p, job *j, const pairing *guess) {
    if (!guess) return false;
    const netlist *n = j->problem.net;
    u32_vec shadows = {0};
    vec_each (pair, &guess->pairs) vec_push(p, &shadows, pair->later / 2);
    fanout readers = netlist_fanout(p, n);
    const bool *is_reached = netlist_reached(p, n, &readers, shadows.at, shadows.count);
    pairing with_alarms = *guess;
    with_alarms.silent = (u32_vec){0};
    vec_each (cell, &guess->silent)
        if (is_reached[*cell / 2]) vec_push(p, &with_alarms.silent, *cell);
    return prove(p, j, &with_alarms, true);
}

static bool is_worth_trying(const job *j) {
    const problem *q = &j->problem;
    size_t most_nodes = budget_buys(j->budget, EVALUATIONS_PER_UNIT / EVALUATIONS_PER_NODE, SIZE_MAX);
    size_t live_nodes = q->net->nodes.count - j->dead.count;
    if (q->period > 1 || q->ticks.count || !q->net->cells.count || live_nodes > most_nodes) return false;
    return !j->sites.count || suits_containment_until_alarm(q);
}

void shifts_check(pool *p, job *j) {
    if (!is_worth_trying(j)) return;
    pool *scratch = pool_new(p);
    const pairing *early = guess_from(scratch, j, j->problem.warmup);
    if (!prove(scratch, j, early, false)) {
        const pairing *late = guess_from(scratch, j, j->problem.warmup + LATE_START);
        bool is_late_better = late && (!early || late->pairs.count > early->pairs.count);
        if (!prove(scratch, j, late, false) && !j->sites.count)
            prove_foreseeing(scratch, j, is_late_better ? late : early);
    }
    pool_free(scratch);
}
