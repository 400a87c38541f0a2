/* The search engine: a portfolio of methods that take turns, or run side by side, with budgets that double. */
#include "checker/search/search.h"

#include "base/parallel.h"
#include "checker/search/bmc.h"
#include "checker/search/deep_runs.h"
#include "checker/search/ic3.h"
#include "checker/search/random_runs.h"

/* What the first round may do, in about a hundredth of a second. */
enum {
    FIRST_EVALUATIONS = 2000000,
    FIRST_CONFLICTS = 60,
    FIRST_VERTICES = 20000,
    FIRST_CYCLES = 8,
    FIRST_CALLS = 100000
};
/* Deep runs take a while to get going, which the many short questions of a campaign cannot spare. */
enum { FIRST_DEEP_SCALE = 4, FIRST_DEEP_SCALE_IN_BUDGET = 64, LARGEST_DEEP_SHARE = 16 };
enum { LARGEST_SCALE = 1 << 16, MOST_VERTICES = 8000000, LONGEST_UNARY = 4096 };

typedef enum { SIMULATION, BMC_AT_SUSPECTS, BMC_AT_ALL, IC3, DEEP_RUNS, METHODS } method;

typedef struct {
    const job *job;
    u32_vec suspects;
    size_t scale;
    struct {
        verdict verdict;
        trace trace;
    } outcomes[METHODS];
    simulator *simulator;
    uint64_t batches;
    bmc *unrollings[METHODS];
    ic3 *ic3;
    deep_search *deep;
} search;

static bool simulate_for_a_while(pool *own, search *s, trace *found) {
    const problem *q = &s->job->problem;
    if (!s->simulator) s->simulator = simulator_new(own, q->net);
    for (size_t work = 0; work < s->scale * FIRST_EVALUATIONS;) {
        /* Every other batch is longer, every fourth longer still, and so on. */
        uint32_t cycles = random_run_length(q) << __builtin_ctzll(++s->batches) % 12;
        random_plan plan = random_plan_at(&s->suspects, &s->job->sites, cycles, s->batches);
        if (s->batches % 2) random_plan_pair(&plan, s->job);
        if (s->batches % 3 == 0) plan.most_faults = 2;
        if (random_runs_refute(own, s->simulator, q, &plan, found)) return true;
        work += (size_t)cycles * (q->net->nodes.count + 8 * LANES);
    }
    return false;
}

static bool go_deep_for_a_while(pool *own, search *s, trace *found) {
    if (s->scale < (s->job->budget ? FIRST_DEEP_SCALE_IN_BUDGET : FIRST_DEEP_SCALE)) return false;
    if (!s->job->problem.net->cells.count) return false;
    if (!s->deep) s->deep = deep_search_new(own, s->job, &s->suspects);
    size_t share = s->scale / FIRST_DEEP_SCALE < LARGEST_DEEP_SHARE ? s->scale / FIRST_DEEP_SCALE : LARGEST_DEEP_SHARE;
    size_t work = s->scale * FIRST_EVALUATIONS;
    return deep_search_advance(s->deep, (deep_work){.exploring = share * work, .striking = work}, found);
}

static bool unroll_for_a_while(pool *own, search *s, method which, trace *found) {
    const job *j = s->job;
    bool all_suspect = s->suspects.count == j->sites.count;
    if (which == BMC_AT_SUSPECTS && all_suspect) return false;
    if (which == BMC_AT_ALL && !all_suspect && j->problem.net->nodes.count > s->scale * FIRST_VERTICES / 32)
        return false;
    if (!s->unrollings[which]) {
        problem *aimed = NEW(own, problem);
        *aimed =
            which == BMC_AT_ALL ? j->problem : problem_striking(own, &j->problem, s->suspects.at, s->suspects.count);
        s->unrollings[which] = bmc_new(own, aimed);
    }
    size_t vertices = s->scale * FIRST_VERTICES;
    return bmc_advance(s->unrollings[which], (uint32_t)(s->scale * FIRST_CONFLICTS),
                       vertices < MOST_VERTICES ? vertices : MOST_VERTICES, (uint32_t)(s->scale * FIRST_CYCLES), found);
}

/* A call of the solver costs about as much as the problem is large. */
static verdict run_ic3_for_a_while(pool *own, search *s, trace *found) {
    const problem *q = &s->job->problem;
    size_t calls = s->scale * FIRST_CALLS / (q->net->nodes.count + 100);
    if (calls < q->net->cells.count) return VERDICT_UNDECIDED;
    if (!s->ic3) s->ic3 = ic3_new(own, q);
    return ic3_advance(s->ic3, calls, (uint32_t)(s->scale * FIRST_CONFLICTS), found);
}

static void work(pool *own, void *context, unsigned worker) {
    search *s = context;
    const fault_rules *faults = &s->job->problem.faults;
    trace *found = &s->outcomes[worker].trace;
    bool fits_in_unary =
        faults->k <= LONGEST_UNARY && faults->quiet <= LONGEST_UNARY && faults->most_faults <= LONGEST_UNARY;
    if (worker == DEEP_RUNS && go_deep_for_a_while(own, s, found)) s->outcomes[worker].verdict = VERDICT_NOT_MASKED;
    if (worker == DEEP_RUNS || (worker != SIMULATION && !fits_in_unary)) return;
    if (worker == IC3)
        s->outcomes[worker].verdict = run_ic3_for_a_while(own, s, found);
    else if (worker == SIMULATION ? simulate_for_a_while(own, s, found)
                                  : unroll_for_a_while(own, s, (method)worker, found))
        s->outcomes[worker].verdict = VERDICT_NOT_MASKED;
}

static bool conclude(search *s, job *j) {
    static const char *const names[METHODS] = {"random fault simulation", "bounded model checking",
                                               "bounded model checking", "IC3", "fault simulation along rare runs"};
    for (method m = 0; m < METHODS; m++)
        if (s->outcomes[m].verdict == VERDICT_NOT_MASKED) {
            job_refute(j, &s->outcomes[m].trace, ENGINE_SEARCH, names[m]);
            return true;
        }
    if (s->outcomes[IC3].verdict != VERDICT_MASKED) return false;
    job_begin_evidence(j, "clauses");
    if (j->certify) ic3_write_evidence(s->ic3, &j->result.evidence);
    size_t clauses = ic3_clause_count(s->ic3);
    j->result.method = pool_printf(j->pool, "IC3, with an invariant of %zu clause%s", clauses, plural(clauses));
    job_conclude_masked(j, ENGINE_SEARCH);
    return true;
}

void search_check(pool *p, job *j, budget units) {
    search s = {.job = j, .suspects = job_open_sites(p, j)};
    pool *pools[METHODS];
    for (method m = 0; m < METHODS; m++) pools[m] = pool_new(p);
    size_t largest = budget_buys(units, SEARCH_SCALE_PER_UNIT, SIZE_MAX);
    for (s.scale = 1; s.scale <= largest; s.scale *= s.scale < LARGEST_SCALE || units ? 2 : 1) {
        report_progress(p, "searching, with %zu site%s open", s.suspects.count, plural(s.suspects.count));
        parallel_resume(p, pools, METHODS, work, &s);
        if (conclude(&s, j)) return;
    }
    j->result.reason = "the search found neither a proof nor a failing run within its budget";
}
