/* Lists the unprotected sites. Twin runs clear most sites, simulation finds failing runs for the others, and a last
 * check proves that the list is complete. */
#include "checker/unprotected.h"

#include "checker/search/random_runs.h"
#include "checker/symbolic/symbolic.h"

enum { IDLE_BATCHES = 2, IDLE_BATCHES_FOR_FEW = 6 };

typedef struct {
    site_sieve sieve;
    pool *kept, *pool;
    const problem *problem;
    job *job;
    simulator *simulator;
    uint64_t batches;
    bool fails_unstruck;
    unprotected_sites result;
} site_search;

static bool note(site_search *c, node_id site, lane_outcome outcome) {
    c->fails_unstruck |= !outcome.faults;
    if (!outcome.faults) return false;
    cause why = outcome.faults > 1                     ? CAUSE_SECOND_FAULT
                : outcome.lost_at == outcome.struck_at ? CAUSE_AT_ONCE
                                                       : CAUSE_LATCHED;
    bool is_new = c->result.causes[site] == CAUSE_NONE;
    if (is_new || why < c->result.causes[site]) c->result.causes[site] = (uint8_t)why;
    c->result.count += is_new;
    return is_new;
}

static void note_trace(site_search *c, const trace *t) {
    size_t first = 0;
    while (first + 1 < t->count && t->at[first].site == NO_NODE) first++;
    note(c, t->at[first].site, (lane_outcome){(uint32_t)trace_fault_count(t), (uint32_t)first, (uint32_t)t->count - 1});
}

static u32_vec with_cause_from(pool *p, const site_search *c, const u32_vec *sites, cause least) {
    u32_vec rest = {0};
    vec_each (site, sites)
        if (c->result.causes[*site] == CAUSE_NONE || c->result.causes[*site] >= least) vec_push(p, &rest, *site);
    return rest;
}

/* With two faults, the first counts only if the run with the second alone does not fail. */
static bool simulate_batch(site_search *c, const u32_vec *targets, const u32_vec *partners, uint32_t faults) {
    const problem *q = &c->job->problem;
    random_plan plan = random_plan_at(partners, partners, random_run_length(q) << c->batches % 3, c->batches);
    plan.most_faults = faults;
    for (unsigned lane = 0; lane < LANES; lane++)
        plan.first[lane] = targets->at[(c->batches * LANES + lane) % targets->count];
    c->batches++;
    lane_outcome outcomes[LANES];
    lanes lost = random_runs_simulate(c->pool, c->simulator, q, &plan, outcomes);
    plan.spares_first = true;
    if (faults > 1 && lanes_any(lost))
        lost = lanes_without(lost, random_runs_simulate(c->pool, c->simulator, q, &plan, (lane_outcome[LANES]){{0}}));
    bool any_new = false;
    for (unsigned lane; (lane = lanes_take(&lost)) < LANES;) any_new |= note(c, plan.first[lane], outcomes[lane]);
    return any_new;
}

static void sift(site_sieve *sieve, const u32_vec *suspects) {
    site_search *c = (site_search *)sieve;
    for (uint32_t faults = 1; faults <= 2; faults++)
        for (unsigned idle = 0;
             idle < (suspects->count < LANES ? IDLE_BATCHES_FOR_FEW : IDLE_BATCHES) && !c->fails_unstruck;) {
            pool *scratch = pool_new(c->pool);
            u32_vec targets = with_cause_from(scratch, c, suspects, CAUSE_COUNT);
            u32_vec partners = with_cause_from(scratch, c, suspects, CAUSE_SECOND_FAULT);
            vec_each (site, &c->job->sites)
                if (c->result.causes[*site] == CAUSE_SECOND_FAULT) vec_push(scratch, &partners, *site);
            idle = targets.count && simulate_batch(c, &targets, &partners, faults) ? 0 : idle + 1;
            pool_free(scratch);
        }
    vec_each (site, suspects) sieve->refuted[*site] = c->result.causes[*site] != CAUSE_NONE;
    sieve->finished = c->fails_unstruck;
    report_progress(c->pool, "%zu unprotected site%s so far", c->result.count, plural(c->result.count));
}

/* Checks the sites that have no failing run so far. Returns whether that is the end. */
static bool check_the_rest(site_search *c) {
    pool *scratch = pool_new(c->pool);
    u32_vec rest = with_cause_from(scratch, c, &c->job->sites, CAUSE_COUNT);
    problem narrowed = problem_striking(scratch, &c->job->problem, rest.at, rest.count);
    check_result last = check_problem(scratch, &narrowed, &(check_options){.budget = BUDGET_ONE_OF_MANY});
    if (last.verdict == VERDICT_NOT_MASKED) note_trace(c, &last.trace);
    if (last.verdict == VERDICT_UNDECIDED && last.fault_free_safe)
        u32_append(c->kept, &c->result.open_sites, last.open_sites.at, last.open_sites.count);
    c->result.complete = last.verdict == VERDICT_MASKED;
    pool_free(scratch);
    return last.verdict != VERDICT_NOT_MASKED;
}

static void search_sites(pool *kept, void *argument) {
    site_search *c = argument;
    c->job = job_new(kept, c->problem, &(check_options){0});
    c->simulator = simulator_new(c->pool, c->job->problem.net);
    symbolic_check(c->pool, c->job, &c->sieve);
    /* The last of three copies fails only together with one of the others, which the check of the rest leaves out. */
    u32_vec unrepaired = job_open_sites(c->pool, c->job);
    do sift(&c->sieve, &unrepaired);
    while (!c->fails_unstruck && !check_the_rest(c));
}

unprotected_sites unprotected_find(pool *p, const problem *q, const trace *known) {
    size_t nodes = q->net->nodes.count;
    site_search c = {{.sift = sift, .refuted = NEW_ARRAY(p, bool, nodes), .exhaustive = true},
                     p,
                     pool_new(p),
                     q,
                     .result.causes = NEW_ARRAY(p, uint8_t, nodes)};
    note_trace(&c, known);
    ftx_diag diag;
    ftx_status status = c.fails_unstruck ? FTX_OK : pool_try(p, search_sites, &c, &diag);
    pool_free(c.pool);
    if (status == FTX_INTERNAL) fail_again(p, status, &diag);
    if (c.result.complete || c.result.open_sites.count) return c.result;
    u32_vec open = c.job && !c.fails_unstruck ? job_open_sites(p, c.job) : problem_sites(p, q);
    c.result.open_sites = with_cause_from(p, &c, &open, CAUSE_COUNT);
    return c.result;
}
