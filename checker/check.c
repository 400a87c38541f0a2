/* Runs the engines on a problem, the cheapest first, until one decides. */
#include "checker/check.h"

#include "certs/certificate.h"
#include "checker/enumerate/enumerate.h"
#include "checker/linear/linear.h"
#include "checker/search/detection.h"
#include "checker/search/random_runs.h"
#include "checker/search/search.h"
#include "checker/search/shrink.h"
#include "checker/shifts/shifts.h"
#include "checker/symbolic/symbolic.h"

const char *const verdict_names[VERDICT_COUNT] = {"undecided", "masked", "not masked"};
const char *const engine_names[ENGINE_COUNT] = {"auto", "enumerate", "symbolic", "search"};

/* In evaluations of a node on all lanes. */
enum { ENUMERATION_IN_AUTO = 10000000, FIRST_LOOK = 500000 };
enum {
    FEW_SUSPECTS = 64,
    SITES_BEHIND = 4,
    BATCHES_FOR_FEW = 3,

    MOST_CELLS_IN_AUTO = 128,
    MOST_INPUTS_IN_AUTO = 20
};

typedef struct {
    site_sieve sieve;
    pool *pool;
    job *job;
    simulator *simulator;
    uint64_t batches;
    bool has_tried_shifts;
    bool has_tried_linear;
} simulating_sieve;

typedef struct {
    pool *scratch; /* the engines' memory, which goes as soon as they stop */
    const problem *problem;
    const check_options *options;
    job *job;
} request;

/* A fault just before a weak spot often does more harm than one at it: it reaches other cells too. */
static u32_vec with_sites_behind(pool *p, const netlist *n, const u32_vec *suspects) {
    u32_vec near = {0}, sites = {0};
    u32_append(p, &near, suspects->at, suspects->count);
    for (size_t i = 0; i < near.count && sites.count < SITES_BEHIND * suspects->count && i < n->nodes.count; i++) {
        const node *v = &n->nodes.at[near.at[i]];
        if (v->site) vec_push(p, &sites, near.at[i]);
        for (unsigned pin = 0; pin < node_arity(v); pin++) vec_push(p, &near, node_operand(v, pin));
    }
    pool_release(near.at);
    return sites;
}

static void simulate_suspects(site_sieve *sieve, const u32_vec *suspects) {
    simulating_sieve *h = (simulating_sieve *)sieve;
    const problem *q = &h->job->problem;
    if (!h->simulator) h->simulator = simulator_new(h->pool, q->net);
    trace found = {0};
    bool few = suspects->count <= FEW_SUSPECTS;
    if (few) u32_append(h->job->pool, &h->job->weak_sites, suspects->at, suspects->count);
    u32_vec aims = few ? with_sites_behind(h->pool, q->net, suspects) : *suspects;
    for (unsigned longer = 0; longer < (few ? BATCHES_FOR_FEW : 1) && !sieve->finished; longer++) {
        random_plan plan = random_plan_at(&aims, &h->job->sites, random_run_length(q) << longer, h->batches++);
        random_plan_pair(&plan, h->job);
        sieve->finished = random_runs_refute(h->pool, h->simulator, q, &plan, &found);
    }
    if (sieve->finished) job_refute(h->job, &found, ENGINE_SEARCH, "random fault simulation");
}

static bool is_open(const job *j) { return j->result.verdict == VERDICT_UNDECIDED; }

static void try_shifts(site_sieve *sieve) {
    simulating_sieve *h = (simulating_sieve *)sieve;
    if (is_open(h->job) && !h->has_tried_shifts) shifts_check(h->pool, h->job);
    h->has_tried_shifts = true;
    sieve->finished |= !is_open(h->job);
}

static void try_linear(simulating_sieve *h) {
    if (h->has_tried_linear || !is_open(h->job)) return;
    h->has_tried_linear = true;
    linear_check(h->pool, h->job, &h->sieve);
    h->sieve.finished |= !is_open(h->job);
}

/* The many small questions of a campaign have no time for linear relations; it asks about codes all at once. */
static void try_linear_if_affordable(simulating_sieve *h) {
    if (!h->job->budget || h->job->budget >= BUDGET_FEW_SECONDS) try_linear(h);
}

/* A small problem gets to the search soon enough. */
static void search_briefly(site_sieve *sieve) {
    simulating_sieve *h = (simulating_sieve *)sieve;
    job *j = h->job;
    try_linear_if_affordable(h);
    if (sieve->finished || j->budget || j->problem.net->cells.count <= MOST_CELLS_IN_AUTO) return;
    pool *scratch = pool_new(h->pool);
    search_check(scratch, j, BUDGET_BRIEF_SEARCH);
    pool_free(scratch);
    sieve->finished = !is_open(j);
}

/* A large problem is more likely right than wrong, and is simulated only where a proof fails. */
static void try_symbolic(pool *p, job *j, bool look_first) {
    pool *scratch = pool_new(p);
    size_t nodes = j->problem.net->nodes.count;
    simulating_sieve h = {{.sift = simulate_suspects,
                           .refuted = NEW_ARRAY(scratch, bool, nodes),
                           .dig = search_briefly,
                           .shift = try_shifts},
                          scratch,
                          j,
                          .simulator = NULL};
    if (look_first && nodes * random_run_length(&j->problem) < FIRST_LOOK) simulate_suspects(&h.sieve, &j->sites);
    if (linear_is_promising(&j->problem)) try_linear(&h);
    if (is_open(j) && !j->problem.guards.count) symbolic_check(scratch, j, &h.sieve);
    try_linear_if_affordable(&h);
    pool_free(scratch);
}

static void try_enumeration(pool *p, job *j, size_t most_work) {
    pool *scratch = pool_new(p);
    enumerate_check(scratch, j, most_work);
    pool_free(scratch);
}

static void try_detection(pool *p, job *j) {
    pool *scratch = pool_new(p);
    detection_check(scratch, j);
    pool_free(scratch);
}

static void run_engines(pool *kept, void *argument) {
    request *r = argument;
    pool *p = r->scratch;
    job *j = r->job = job_new(kept, r->problem, r->options);
    const netlist *n = j->problem.net;
    engine chosen = r->options->engine;
    if ((chosen == ENGINE_AUTO || chosen == ENGINE_SEARCH) && j->problem.excuses.count) try_detection(p, j);
    if ((chosen == ENGINE_AUTO || chosen == ENGINE_SYMBOLIC) && is_open(j)) try_symbolic(p, j, chosen == ENGINE_AUTO);
    if (chosen == ENGINE_ENUMERATE) try_enumeration(p, j, budget_buys(j->budget, ENUMERATION_PER_UNIT, SIZE_MAX));
    if (chosen == ENGINE_AUTO && is_open(j) && n->cells.count <= MOST_CELLS_IN_AUTO &&
        n->inputs.count <= MOST_INPUTS_IN_AUTO)
        try_enumeration(p, j, ENUMERATION_IN_AUTO);
    bool is_capped = r->options->search_budget && (!j->budget || r->options->search_budget < j->budget);
    if (chosen != ENGINE_ENUMERATE && !r->options->no_search && is_open(j))
        search_check(p, j, is_capped ? r->options->search_budget : j->budget);
    if (j->result.verdict != VERDICT_NOT_MASKED) return;
    trace shrunk = trace_copy(p, &j->result.trace, n);
    trace_shrink(p, &j->problem, &shrunk);
    job_refute(j, &shrunk, j->result.engine, j->result.method);
}

static void finish(pool *p, job *j) {
    check_result *result = &j->result;
    if (result->verdict == VERDICT_MASKED) return;
    text_truncate(&result->evidence, 0);
    if (result->verdict == VERDICT_UNDECIDED) result->open_sites = job_open_sites(p, j);
    if (result->verdict == VERDICT_NOT_MASKED && j->certify)
        write_trace_evidence(&result->evidence, j->problem.net, &result->trace);
}

check_result check_problem(pool *p, const problem *q, const check_options *options) {
    request r = {pool_new(p), q, options, NULL};
    ftx_diag diag;
    ftx_status status = pool_try(p, run_engines, &r, &diag);
    pool_free(r.scratch);
    if (status == FTX_INTERNAL || status == FTX_BAD_INPUT) fail_again(p, status, &diag);
    check_result result = {.repair = REPAIR_UNKNOWN, .evidence = {.pool = p}};
    if (r.job) {
        finish(p, r.job);
        result = r.job->result;
    }
    if (result.verdict != VERDICT_UNDECIDED || status == FTX_OK) return result;
    result.stopped = status;
    result.reason = pool_printf(p, "%s", diag.text);
    return result;
}
