/* Lists the unprotected sites. Twin runs clear most sites, simulation finds failing runs for the others, and a last
 * check proves that the list is complete. */
#include "checker/unprotected.h"

#include "checker/search/sweep.h"
#include "checker/symbolic/symbolic.h"
#include "netlist/cones.h"

enum { IDLE_BATCHES = 2, IDLE_BATCHES_FOR_FEW = 6, SWEPT_CYCLES = 40, FOLLOWED_CYCLES = 1 };

typedef struct {
    site_sieve sieve;
    pool *kept, *pool;
    const problem *problem;
    job *job;
    simulator *simulator;
    uint64_t batches;
    uint32_t within; /* `bad` comes so many cycles after a loss */
    bool certify, fails_unstruck;
    unprotected_sites result;
} site_search;

static bool note(site_search *c, node_id site, lane_outcome outcome) {
    c->fails_unstruck |= !outcome.faults;
    if (!outcome.faults) return false;
    cause why = outcome.faults > 1                                 ? CAUSE_SECOND_FAULT
                : outcome.lost_at == outcome.struck_at + c->within ? CAUSE_AT_ONCE
                                                                   : CAUSE_LATCHED;
    bool is_new = c->result.causes[site] == CAUSE_NONE;
    if (is_new || why < c->result.causes[site]) c->result.causes[site] = (uint8_t)why;
    c->result.count += is_new;
    return is_new;
}

static void note_trace(site_search *c, const trace *t) {
    size_t first = 0;
    while (first + 1 < t->count && t->at[first].site == NO_NODE) first++;
    lane_outcome outcome = {(uint32_t)trace_fault_count(t), (uint32_t)first, (uint32_t)t->count - 1};
    note(c, t->at[first].site, outcome);
    vec_each (site, &t->at[first].more_sites) note(c, *site, outcome);
}

static u32_vec with_cause_from(pool *p, const site_search *c, const u32_vec *sites, cause least) {
    u32_vec rest = {0};
    vec_each (site, sites)
        if (c->result.causes[*site] == CAUSE_NONE || c->result.causes[*site] >= least) vec_push(p, &rest, *site);
    return rest;
}

/* With several faults, the first counts only if the run without it does not fail. */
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
    uint32_t at_once = most_at_once(&c->problem->faults);
    for (uint32_t faults = 1; faults <= (at_once > 2 ? at_once : 2); faults++)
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

static bool note_swept(void *search, node_id site, lane_outcome outcome) { return note(search, site, outcome); }

static void sweep_the_rest(site_search *c) {
    u32_vec rest = with_cause_from(c->pool, c, &c->job->sites, CAUSE_COUNT);
    sweep_plan plan = {c->batches++, random_run_length(c->problem) + SWEPT_CYCLES, c->within + FOLLOWED_CYCLES,
                       note_swept, c};
    sweep_sites(c->pool, c->simulator, &c->job->problem, &rest, &plan);
    pool_release(rest.at);
}

/* Checks the sites that have no failing run so far. Returns whether that is the end. */
static bool check_the_rest(site_search *c) {
    pool *scratch = pool_new(c->pool);
    u32_vec all = problem_sites(scratch, c->problem), rest = with_cause_from(scratch, c, &all, CAUSE_COUNT);
    problem narrowed = problem_striking(scratch, c->problem, rest.at, rest.count);
    check_result last =
        check_problem(scratch, &narrowed, &(check_options){.certify = c->certify, .budget = BUDGET_ONE_OF_MANY});
    if (last.verdict == VERDICT_NOT_MASKED) note_trace(c, &last.trace);
    if (last.verdict == VERDICT_UNDECIDED && last.fault_free_safe)
        u32_append(c->kept, &c->result.open_sites, last.open_sites.at, last.open_sites.count);
    c->result.complete = last.verdict == VERDICT_MASKED;
    if (c->result.complete) text_bytes(&c->result.evidence, text_string(&last.evidence), last.evidence.count);
    pool_free(scratch);
    return last.verdict != VERDICT_NOT_MASKED;
}

static void search_sites(pool *kept, void *argument) {
    site_search *c = argument;
    c->job = job_new(kept, c->problem, &(check_options){0});
    c->simulator = simulator_new(c->pool, c->job->problem.net);
    /* What an alarm reports is not repaired, so twin runs would clear little. */
    if (c->problem->excuses.count)
        sweep_the_rest(c);
    else
        symbolic_check(c->pool, c->job, &c->sieve);
    /* The last of three copies fails only together with one of the others, which the check of the rest leaves out. */
    u32_vec unrepaired = job_open_sites(c->pool, c->job);
    do sift(&c->sieve, &unrepaired);
    while (!c->fails_unstruck && !check_the_rest(c));
}

static void count_by_kind(pool *p, const problem *q, unprotected_sites *found) {
    const netlist *n = q->net;
    bool *reaches_more = NEW_ARRAY(p, bool, n->nodes.count);
    const bool *live = problem_live_nodes(p, q);
    reaches_more[q->bad] = true;
    vec_each (cell, &n->cells) reaches_more[n->nodes.at[*cell].a] |= live[*cell] && found->causes[*cell] == CAUSE_NONE;
    mark_operands(n, reaches_more);
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (found->causes[id] == CAUSE_NONE) continue;
        found->cells += n->nodes.at[id].kind == NODE_CELL;
        found->feeding_gates += is_gate(&n->nodes.at[id]) && !reaches_more[id];
    }
}

unprotected_sites unprotected_find(pool *p, const monitored *m, const trace *known, bool certify) {
    const problem *q = &m->problem;
    size_t nodes = q->net->nodes.count;
    site_search c = {{.sift = sift, .refuted = NEW_ARRAY(p, bool, nodes), .exhaustive = true},
                     p,
                     pool_new(p),
                     q,
                     .within = m->within,
                     .certify = certify,
                     .result = {NEW_ARRAY(p, uint8_t, nodes), .evidence = {.pool = p}}};
    note_trace(&c, known);
    ftx_diag diag;
    ftx_status status = c.fails_unstruck ? FTX_OK : pool_try(p, search_sites, &c, &diag);
    pool_free(c.pool);
    if (status == FTX_INTERNAL) fail_again(p, status, &diag);
    count_by_kind(p, q, &c.result);
    if (c.result.complete || c.result.open_sites.count) return c.result;
    u32_vec open = c.job && !c.fails_unstruck ? job_open_sites(p, c.job) : problem_sites(p, q);
    c.result.open_sites = with_cause_from(p, &c, &open, CAUSE_COUNT);
    return c.result;
}
