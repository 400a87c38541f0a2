/* Removes the voters that the structure asks for but the behaviour does not, such as those of a register that is loaded
 * in every other cycle. (Burlyaev, Fradet and Girault, "Verification-guided voter minimization", DATE 2014.) Simulation
 * first drops the candidates in which an upset is seen to last until the next fault. The checker then gets the rest all
 * at once, and half by half where it finds no proof. */
#include "checker/fewest_voters.h"

#include "checker/masking.h"
#include "netlist/clocks.h"
#include "transforms/transforms.h"
#include "transforms/upset_runs.h"
#include "transforms/voter_cut.h"

const char *const voter_policy_names[VOTER_POLICIES] = {"all", "loops", "least"};

/* Failed proofs cost far more than those that succeed. So many are allowed, divided by the circuit's nodes and by k. */
enum { FAILURE_ALLOWANCE = 20000, FEWEST_FAILURES = 6 };
enum { MOST_WORK_TO_HALVE = 3000 }; /* nodes times k, up to which a proof goes on with parts of a group that fails */
enum { SOONEST_REPAIR = 4, LATEST_REPAIR = 64 };
/* In a circuit so small, the checker also gets the candidates that simulation drops: an upset may last and do no harm.
 */
enum { MOST_CELLS_TO_TRY_ALL = 12 };

typedef struct {
    pool *pool;
    const netlist *source;
    fault_rules rules;
    bool *unvoted;
    bool triple_clock, triple_reset;
    size_t removed, failures_left;
} minimiser;

static bool is_proved(const minimiser *m) {
    pool *p = pool_new(m->pool);
    netlist *source = netlist_copy(p, m->source);
    /* No voter would repair a macro, so its pins count as plain ports. */
    source->macros = NULL;
    /* TMR takes each x as 0, and a failure must not set off the search for another run of the source. */
    vec_each (v, &source->nodes) v->unknown &= v->kind == NODE_CELL;
    tmr_options options = {.unvoted = m->unvoted, .triple_clock = m->triple_clock, .triple_reset = m->triple_reset};
    masking_request request = {.circuits = {source, harden_circuit(p, source, NULL, SCHEME_TMR, &options).netlist},
                               .terms = {.scheme = SCHEME_TMR, .faults = m->rules},
                               .options = {.budget = BUDGET_GLANCE,
                                           .whole_groups = source->nodes.count * m->rules.k > MOST_WORK_TO_HALVE,
                                           .no_search = true},
                               .verdict_only = true};
    request.terms.strike_inputs = request.terms.only_resets = m->triple_reset;
    if (m->triple_clock && m->rules.model == FAULT_SET) request.terms.clocks = STRIKE_CLOCK_REPLICAS;
    masking_result result = masking_check(p, &request);
    bool is_narrowed = source->resets.count && !result.main.contract.start.resets.count;
    pool_free(p);
    pool_poll(m->pool);
    return result.answer == VERDICT_MASKED && !is_narrowed;
}

static void try_candidates(minimiser *m, const uint32_t *cells, size_t count) {
    if (!count || !m->failures_left) return;
    report_progress(m->pool, "trying without the voters of %s", node_name(m->source, m->source->cells.at[*cells]));
    for (size_t i = 0; i < count; i++) m->unvoted[cells[i]] = true;
    if (is_proved(m)) {
        m->removed += count;
        return;
    }
    m->failures_left--;
    for (size_t i = 0; i < count; i++) m->unvoted[cells[i]] = false;
    if (count == 1) return;
    try_candidates(m, cells, count / 2);
    try_candidates(m, cells + count / 2, count - count / 2);
}

static u32_vec candidates_of(const minimiser *m, const bool *must_vote) {
    u32_vec candidates = {0};
    for (uint32_t i = 0; i < m->source->cells.count; i++)
        if (!m->unvoted[i] && !must_vote[i]) vec_push(m->pool, &candidates, i);
    return candidates;
}

static void try_repaired_within(minimiser *m, uint32_t k, const bool *must_vote) {
    for (upset_states states = FROM_ANY_STATE; states <= FROM_REACHED_STATES && m->failures_left; states++) {
        u32_vec candidates = candidates_of(m, must_vote);
        u32_vec repaired = repaired_without_voters(m->pool, m->source, (fault_rules){.model = m->rules.model, .k = k},
                                                   states, m->unvoted, &candidates);
        try_candidates(m, repaired.at, repaired.count);
    }
}

/* What is repaired soon is the easiest to prove, so that comes first. */
static size_t unvote_by_proof(pool *p, const netlist *source, const voter_plan *plan, const bool *must_vote) {
    fault_rules rules = plan->rules;
    minimiser m = {pool_new(p),
                   source,
                   rules,
                   plan->unvoted,
                   plan->triple_clock,
                   plan->triple_reset,
                   .failures_left = FEWEST_FAILURES + FAILURE_ALLOWANCE / source->nodes.count / rules.k};
    for (uint32_t k = SOONEST_REPAIR; k < rules.k && k < LATEST_REPAIR; k *= 2) try_repaired_within(&m, k, must_vote);
    try_repaired_within(&m, rules.k < LATEST_REPAIR ? rules.k : LATEST_REPAIR, must_vote);
    u32_vec lasting = source->cells.count <= MOST_CELLS_TO_TRY_ALL ? candidates_of(&m, must_vote) : (u32_vec){0};
    m.failures_left = lasting.count;
    vec_each (cell, &lasting) try_candidates(&m, cell, 1);
    pool_free(m.pool);
    return m.removed;
}

static voter_plan plan_voters(pool *p, const netlist *source, voter_plan plan, const bool *fixed, bool proves) {
    plan.cells = source->cells.count;
    if (plan.policy == VOTERS_ALL) return plan;
    pool *scratch = pool_new(p);
    bool *must_vote = cells_unsettled_by_reset(scratch, source), is_least = plan.policy == VOTERS_LEAST;
    for (size_t i = 0; fixed && i < source->cells.count; i++) {
        must_vote[i] |= fixed[i];
        plan.cells -= fixed[i];
    }
    register_graph graph =
        register_graph_of(scratch, source->domains.count ? netlist_without_ticks(scratch, source) : source);
    /* The ticks of two clocks come in any order, so no count of them bounds a chain that runs through both. */
    for (size_t i = 0; i < graph.count && is_least; i++) must_vote[i] |= graph.at[i].leaves_domain;
    plan.unvoted =
        is_least ? unvoted_within_k(p, &graph, must_vote, plan.rules) : unvoted_off_loops(p, &graph, must_vote);
    for (size_t i = 0; i < source->cells.count; i++) plan.saved_by_structure += plan.unvoted[i];
    if (is_least && proves) plan.saved_by_proof = unvote_by_proof(scratch, source, &plan, must_vote);
    pool_free(scratch);
    return plan;
}

voter_plan voters_choose(pool *p, const netlist *source, voter_plan wanted, const bool *fixed) {
    return plan_voters(p, source, wanted, fixed, true);
}

voter_plan voters_by_structure(pool *p, const netlist *source, voter_policy policy, fault_rules rules,
                               const bool *fixed) {
    return plan_voters(p, source, (voter_plan){.policy = policy, .rules = rules}, fixed, false);
}
