/* The symbolic engine: finds an invariant of the fault-free runs, then strikes the sites. Each try that fails is
 * followed by a stronger invariant or a more thorough attempt. */
#include "checker/symbolic/symbolic.h"

#include <string.h>

#include "checker/symbolic/containment.h"
#include "checker/symbolic/correspondence.h"
#include "checker/symbolic/free_running.h"

enum { SHORT_HORIZON = 12, LONG_HORIZON = 64, LONGEST_WARMUP = 32, LAST_PATIENCE = 32, CLASS_CONFLICTS = 300000 };
enum { FEWEST_STRIKES = 300, LOAD_AND_VOTE = 2 /* cycles */, EVALUATIONS_PER_SOLVED_NODE = 1000 };

typedef enum { BY_HASHING, WITH_SOLVER, OVER_ALL_SIGNALS } invariant_method;

typedef struct {
    pool *pool;
    job *job;
    site_sieve *sieve;
    const and_form *forms;
    uint32_t period;
    bool has_history; /* the twins lead by one more period than the problem says */
    pool *invariant_pool;
    const invariant *invariant;
    invariant_method method;
} prover_state;

static uint32_t at_most(uint32_t a, uint32_t b) { return a < b ? a : b; }

/* With no cells there is nothing for another engine to add, so the solver may as well go on. */
static uint32_t conflict_limit(const job *j) {
    if (j->budget) return (uint32_t)budget_buys(j->budget, CONFLICTS_PER_UNIT, UINT32_MAX);
    return j->problem.net->cells.count ? CLASS_CONFLICTS : NO_CONFLICT_LIMIT;
}

/* Keeps the invariant that it had unless it finds another. */
static bool find_invariant(prover_state *s, uint32_t warmup, invariant_method method) {
    bool use_solver = method != BY_HASHING;
    job *j = s->job;
    report_progress(s->pool, "finding the invariant%s", use_solver ? ", with the SAT solver" : "");
    pool *own = pool_new(s->pool);
    trace suspect = {0};
    invariant_options options = {s->period, warmup, use_solver, conflict_limit(j), j->certify};
    const invariant *old = s->invariant;
    const invariant *found = method == OVER_ALL_SIGNALS
                                 ? correspondence_find(own, &j->problem, s->forms, &options)
                                 : invariant_find(own, &j->problem, s->forms, &options, &suspect);
    if (!found) job_offer_trace(j, &suspect);
    if (!found ||
        (old && old->warmup == warmup &&
         memcmp(old->classes.leaders, found->classes.leaders, j->problem.net->cells.count * sizeof(uint32_t)) == 0)) {
        pool_free(own);
        return false;
    }
    pool_free(s->invariant_pool);
    s->invariant_pool = own;
    s->invariant = found;
    s->method = method;
    j->result.used_algebra = found->has_products;
    job_note_copies(j, invariant_phase(found, 0));
    return j->result.fault_free_safe = true;
}

/* Before something slow: returns whether a harder search has made it needless. */
static bool dig(const prover_state *s) {
    if (s->sieve->dig) s->sieve->dig(s->sieve);
    return s->sieve->finished;
}

/* Likewise. The solver takes long to find that a delayed lockstep has no invariant within one cycle. */
static bool shift(const prover_state *s) {
    if (s->sieve->shift) s->sieve->shift(s->sieve);
    return s->sieve->finished;
}

static bool find_by_either_method(prover_state *s, uint32_t warmup) {
    if (s->sieve->finished) return false;
    if (find_invariant(s, warmup, BY_HASHING)) return true;
    return (s->job->sites.count || !shift(s)) && find_invariant(s, warmup, WITH_SOLVER);
}

/* Each cycle of a base run costs as much as the step. Under TMR the copies and the source agree long before a power-up
 * ends, and to the induction the rest of it is just another reset. */
static bool find_first_invariant(prover_state *s) {
    const problem *q = &s->job->problem;
    if (q->loads && s->period == 1 && q->warmup > LOAD_AND_VOTE && find_by_either_method(s, LOAD_AND_VOTE)) return true;
    for (uint32_t periods = 0; periods <= 4; periods = periods ? 4 * periods : 1) {
        uint32_t warmup = q->warmup + periods * s->period;
        if (find_by_either_method(s, warmup)) return true;
        if (s->job->result.verdict != VERDICT_UNDECIDED || !q->net->cells.count) return false;
    }
    /* The many small questions of a campaign mostly have failing runs, and would only lose time here. */
    return (s->job->sites.count || !s->job->budget) && !dig(s) && find_invariant(s, q->warmup, OVER_ALL_SIGNALS);
}

static bool is_settled(const prover_state *s) {
    bool all_decided = true;
    vec_each (site, &s->job->sites) all_decided &= s->sieve->refuted[*site] || site_is_proved(&s->job->progress, *site);
    return all_decided || s->sieve->finished;
}

/* With ticks, repair within k cycles is out of the question, since no clock need tick. With a single fault it is not
 * needed, but may still prove what containment cannot. */
static bool prove_sites(const prover_state *s, const structure *known, const attempt_options *options, bool is_last) {
    job *j = s->job;
    const problem *q = &j->problem;
    if (most_at_once(&q->faults) > 1)
        return s->period == 1 && attempt_containment(s->pool, known, options, s->sieve, &j->progress, &j->result);
    bool can_contain = problem_is_paced(q) && s->period == 1;
    bool contains_first = can_contain && (q->ticks.count || (q->faults.most_faults == 1 && !is_last));
    if (contains_first) {
        if (attempt_containment(s->pool, known, options, s->sieve, &j->progress, &j->result)) return true;
        if (q->ticks.count || is_settled(s)) return false;
    }
    if (attempt_strikes(s->pool, known, options, s->sieve, &j->progress, &j->result)) return true;
    return can_contain && !contains_first && !is_settled(s) &&
           attempt_containment(s->pool, known, options, s->sieve, &j->progress, &j->result);
}

/* Returns whether there is no point in another. */
static bool attempt(prover_state *s, bool is_last) {
    job *j = s->job;
    const problem *q = &j->problem;
    pool *scratch = pool_new(s->pool);
    structure known = structure_find(scratch, q, s->forms, s->invariant);
    uint32_t horizon = at_most(q->faults.k, is_last ? LONG_HORIZON : SHORT_HORIZON);
    bool may_be_late = s->period > 1 && horizon == q->faults.k && !j->whole_groups;
    attempt_options options = {.lead = q->lead + (is_last || s->has_history),
                               .strikes = {horizon, .thorough = is_last, .may_be_late = may_be_late},
                               .patience = !is_last               ? 1
                                           : s->sieve->exhaustive ? SIZE_MAX
                                                                  : LAST_PATIENCE,
                               .most_strikes =
                                   FEWEST_STRIKES + budget_buys(j->budget, EVALUATIONS_PER_UNIT, SIZE_MAX / 2) /
                                                        (q->net->nodes.count * horizon),
                               .whole_groups = j->whole_groups,
                               .certify = j->certify};
    job_begin_evidence(j, "symbolic");
    if (prove_sites(s, &known, &options, is_last)) job_conclude_masked(j, ENGINE_SYMBOLIC);
    pool_free(scratch);
    return is_settled(s);
}

/* Leaves the state as it was, since the rhythm makes each later attempt as many times dearer. */
static bool attempt_in_rhythm(const prover_state *s) {
    const problem *q = &s->job->problem;
    free_running rhythm = s->period == 1 && !q->ticks.count ? free_running_of(s->pool, q) : (free_running){0};
    if (!rhythm.period || (rhythm.period == 1 && rhythm.warmup <= s->invariant->warmup)) return false;
    prover_state timed = {s->pool, s->job, s->sieve, s->forms, .period = rhythm.period};
    bool settled = find_invariant(&timed, rhythm.warmup, s->method) && attempt(&timed, false);
    /* Time redundancy that no scheme has announced keeps checkpoints. */
    timed.has_history = true;
    if (!settled && timed.invariant && rhythm.period > 1) settled = attempt(&timed, false);
    pool_free(timed.invariant_pool);
    return settled;
}

/* Time redundancy has no other proof. */
static bool affords_thorough_attempt(const prover_state *s) {
    size_t most_nodes = budget_buys(s->job->budget, EVALUATIONS_PER_UNIT / EVALUATIONS_PER_SOLVED_NODE, SIZE_MAX);
    return s->period > 1 || s->job->problem.net->nodes.count <= most_nodes;
}

void symbolic_check(pool *p, job *j, site_sieve *sieve) {
    const problem *q = &j->problem;
    prover_state s = {p, j, sieve, and_forms_of(p, q->net), .period = q->period ? q->period : 1};
    if (!find_first_invariant(&s) || attempt(&s, false) || shift(&s)) return;
    if (s.method == BY_HASHING && find_invariant(&s, s.invariant->warmup, WITH_SOLVER) && attempt(&s, false)) return;
    if (attempt_in_rhythm(&s) || dig(&s) || !affords_thorough_attempt(&s)) return;
    /* The quiet cycles may be there to let the copies fall into step. */
    uint32_t in_step = at_most(q->faults.quiet, LONGEST_WARMUP) / s.period * s.period;
    if (in_step < q->warmup) in_step = q->warmup;
    if (in_step > s.invariant->warmup) find_invariant(&s, in_step, WITH_SOLVER);
    attempt(&s, true);
}
