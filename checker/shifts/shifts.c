/* The engine for lockstep: finds the delay, pairs the cells, and proves that they stay equal across time. */
#include "checker/shifts/shifts.h"

#include "checker/core/auxiliary.h"
#include "checker/shifts/delay.h"
#include "checker/shifts/shifted_invariant.h"
#include "checker/symbolic/evidence.h"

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

static bool try_from(pool *p, job *j, uint32_t warmup) {
    const problem *q = &j->problem;
    uint32_t delay = delay_guess(p, q, warmup);
    if (!delay) return false;
    report_progress(p, "pairing the cells of a lockstep");
    const pairing *guess = pairing_guess(p, q, delay, warmup);
    if (!guess || !guess->pairs.count) return false;
    const shifted_invariant *s = shifted_invariant_prove(p, j, guess, false);
    if (!s) s = shifted_invariant_prove(p, j, guess, true);
    if (!s) return false;
    conclude_without_faults(s, delay);
    return job_adopt(j, s->job);
}

void shifts_check(pool *p, job *j) {
    const problem *q = &j->problem;
    bool is_affordable =
        q->net->nodes.count <= budget_buys(j->budget, EVALUATIONS_PER_UNIT / EVALUATIONS_PER_NODE, SIZE_MAX);
    if (q->period > 1 || q->ticks.count || !q->net->cells.count || j->sites.count || !is_affordable) return;
    bool is_proved = false;
    for (uint32_t late = 0; late <= LATE_START && !is_proved; late += LATE_START) {
        pool *scratch = pool_new(p);
        is_proved = try_from(scratch, j, q->warmup + late);
        pool_free(scratch);
    }
}
