/* A proof for circuits that detect a fault soon after it strikes, as those with a code do. An invariant is guessed, and
 * proved inductive on one cycle in which variables choose the sites, so no set of sites is ever listed. The states that
 * break the guess weaken it, and the proof begins again.
 *
 * Each clause is first proved of the cycles in which no region behind it is hit. That fact then stands for all the
 * logic that computes its cells, and what is left to prove is that the comparisons notice any few regions that go
 * wrong. */
#include "checker/search/detection.h"

#include "checker/search/guess.h"
#include "checker/search/local_proof.h"

enum {
    MOST_CELLS = 4096,
    LONGEST_WAIT = 256,
    MOST_ROUNDS = 16,
    FIRST_CONFLICTS = 1000, /* for `bad`, before there are any facts */
    CONFLICTS_PER_CLAUSE = 30000,
    MOST_CONFLICTS = 1000000,
};
/* The solver begins anew once it has grown by so many vertices. */
enum { FOCUS_BETWEEN_PARTS = 1000, FOCUS_WITHIN_PART = 5000, FOCUS_OF_FACTS = 8000 };

/* One try at proving the guess. */
typedef struct {
    pool *pool;
    const survey *survey;
    const step_map *map;
    guess *guess;
    prover *prover;
    size_t most_conflicts;
    local_prover *local;
    cube_vec cubes;
    obligation_vec obligations;
    bool is_weakened;
} attempt;

static uint32_t conflicts_left(const attempt *a) {
    size_t left = a->prover->conflicts < a->most_conflicts ? a->most_conflicts - a->prover->conflicts : 0;
    return left < CONFLICTS_PER_CLAUSE ? (uint32_t)left : CONFLICTS_PER_CLAUSE;
}

/* A guard that is no data is taken in this state and not in the next. Returns whether that is the clause itself. */
static bool prove_fact(attempt *a, uint32_t number) {
    obligation fact = {0}, *whole = &a->obligations.at[number + 1];
    vec_each (x, &a->cubes.at[number]) {
        literal next = a->map->step.next[*x / 2 - 1] ^ (*x & 1) ^ 1;
        if (!is_data(a->map, next) && !a->map->is_guard[*x / 2]) return false;
        vec_push(a->pool, &fact.clause, is_data(a->map, next) ? next : *x ^ 1);
    }
    add_regions_behind(a->pool, a->map, &fact.clause);
    if (local_prove_by_cones(a->local, &fact, conflicts_left(a)) != PROOF_FOUND) return false;
    local_prover_learn(a->local, &fact);
    whole->proof = fact.proof;
    return u32_equal(&fact.clause, &whole->clause);
}

static bool is_seen(const attempt *a, const cube *c) {
    vec_each (x, c)
        if (!a->map->is_guard[*x / 2] && local_prover_sees(a->local, a->map->step.next[*x / 2 - 1])) return true;
    return false;
}

/* Returns the numbers of the clauses that are left to prove. */
static u32_vec prove_facts(attempt *a) {
    u32_vec waiting = {0};
    for (uint32_t number = 0; number < a->cubes.count; number++) {
        local_prover_trim(a->local, FOCUS_OF_FACTS);
        if (!prove_fact(a, number)) vec_push(a->pool, &waiting, number);
    }
    return waiting;
}

/* The alarm of a copy without faults is an OR of comparisons, each far easier to prove 0 than all together. */
static void prove_constants(attempt *a) {
    const survey *v = a->survey;
    const netlist *n = v->problem->net;
    u32_vec unusual = {0};
    if (v->timers.count) vec_push(a->pool, &unusual, state_bit(vec_last(&v->timers), true));
    vec_each (excuse, &v->excuses)
        if (!v->reached[n->cells.at[*excuse / 2]]) vec_push(a->pool, &unusual, state_bit(*excuse / 2, !(*excuse & 1)));
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (!is_binary(&n->nodes.at[id]) || !v->is_constant[id] || v->reached[id]) continue;
        obligation fact = {0};
        vec_push(a->pool, &fact.clause, a->map->system.run.values[id] ^ !v->value[id]);
        u32_append(a->pool, &fact.clause, unusual.at, unusual.count);
        local_prover_trim(a->local, FOCUS_BETWEEN_PARTS);
        if (local_prove(a->local, &fact, conflicts_left(a)) == PROOF_FOUND) local_prover_learn(a->local, &fact);
    }
}

/* An upset that is always noticed at once need not be followed into the logic that reads it. */
static void prove_noticed_upsets(attempt *a) {
    const step_map *m = a->map;
    for (size_t i = 0; i < m->system.sites.count; i++) {
        if (!a->survey->is_noticed[m->system.sites.at[i]]) continue;
        obligation fact = {0};
        vec_push(a->pool, &fact.clause, m->step.hits[i] ^ 1);
        vec_each (excuse, &a->survey->excuses)
            vec_push(a->pool, &fact.clause, m->step.next[*excuse / 2] ^ (*excuse & 1));
        local_prover_trim(a->local, local_prover_sees(a->local, m->step.hits[i]) ? FOCUS_WITHIN_PART : 0);
        if (local_prove(a->local, &fact, conflicts_left(a)) == PROOF_FOUND) local_prover_learn(a->local, &fact);
    }
    local_prover_trim(a->local, 0);
}

/* Nothing more is written, but the attempt goes on to find what else is wrong. */
static void weaken(attempt *a) {
    const transition_system *s = &a->map->system;
    bool *state = NEW_ARRAY(a->pool, bool, s->state_size);
    for (size_t i = 0; i < s->state_size; i++) state[i] = local_counterexample(a->local, a->map->step.next[i]);
    guess_weaken(a->guess, s, state);
    a->is_weakened = true;
    a->prover->log = NULL;
}

/* Those that the solver has seen the cells of come first. */
static uint32_t take_next(attempt *a, u32_vec *waiting) {
    size_t next = 0;
    while (next < waiting->count && !is_seen(a, &a->cubes.at[waiting->at[next]])) next++;
    local_prover_trim(a->local, next < waiting->count ? FOCUS_WITHIN_PART : FOCUS_BETWEEN_PARTS);
    if (next == waiting->count) next = 0;
    uint32_t number = waiting->at[next];
    vec_remove(waiting, next);
    return number;
}

/* Returns false if the solver gives up. */
static bool prove_clauses(attempt *a, u32_vec waiting) {
    while (waiting.count) {
        uint32_t number = take_next(a, &waiting);
        if (a->is_weakened && guess_has_left(a->guess, &a->cubes.at[number])) continue;
        proof_outcome outcome = local_prove(a->local, &a->obligations.at[number + 1], conflicts_left(a));
        if (outcome == PROOF_UNKNOWN) return false;
        if (outcome == PROOF_REFUTED) weaken(a);
    }
    return true;
}

static bool prove_invariant(attempt *a) {
    uint32_t at_first = conflicts_left(a) < FIRST_CONFLICTS ? conflicts_left(a) : FIRST_CONFLICTS;
    proof_outcome safe = local_prove(a->local, a->obligations.at, at_first);
    if (safe == PROOF_REFUTED) return false;
    local_prover_trim(a->local, 0);
    u32_vec waiting = prove_facts(a);
    prove_constants(a);
    prove_noticed_upsets(a);
    if (safe != PROOF_FOUND && local_prove(a->local, a->obligations.at, conflicts_left(a)) != PROOF_FOUND) return false;
    return prove_clauses(a, waiting);
}

static bool holds_at_first(const attempt *a) {
    const literal *initial = transition_initial_state(&a->map->system);
    vec_each (c, &a->cubes) {
        bool is_inside = true;
        vec_each (x, c) is_inside &= initial[*x / 2 - 1] != (*x & 1);
        if (is_inside) return false;
    }
    return true;
}

/* Returns whether the guess is weaker now, and worth another. */
static bool try_guess(attempt *a, job *j) {
    const step_map *m = a->map;
    text *evidence = j->certify ? &j->result.evidence : NULL;
    a->cubes = guess_cubes(a->pool, a->guess, &m->system);
    size_t count = a->cubes.count;
    report_progress(a->pool, "proving an invariant of %zu clause%s under all faults", count, plural(count));
    job_begin_evidence(j, "clauses");
    a->obligations = induction_proof_begin(a->pool, &m->system, &m->step, &a->cubes, evidence);
    a->local = local_prover_new(a->pool, m);
    if (!holds_at_first(a) || !prove_invariant(a)) return false;
    if (a->is_weakened) return true;
    if (evidence) induction_proof_end(&a->obligations, evidence);
    j->result.method =
        pool_printf(j->pool, "one induction over all faults, with an invariant of %zu clause%s", count, plural(count));
    job_conclude_masked(j, ENGINE_SEARCH);
    return false;
}

static bool is_small_enough(const job *j) {
    const fault_rules *rules = &j->problem.faults;
    bool fits_in_unary = rules->k <= LONGEST_WAIT && rules->quiet <= LONGEST_WAIT && rules->most_faults <= LONGEST_WAIT;
    return fits_in_unary && j->problem.net->cells.count <= MOST_CELLS && !(j->sites.count >> REGION_BITS);
}

void detection_check(pool *p, job *j) {
    if (!is_small_enough(j)) return;
    simulator *s = simulator_new(p, j->problem.net);
    survey parts = survey_of(p, j, s);
    guess *g = guess_new(p, j, &parts, s);
    if (!g) return;
    prover *pr = prover_new(p, aig_new(p), NULL);
    const step_map *map = step_map_new(p, &parts, pr);
    bool goes_on = true;
    for (unsigned round = 0; round < MOST_ROUNDS && goes_on; round++) {
        attempt a = {pool_new(p), &parts, map,
                     g,           pr,     .most_conflicts = budget_buys(j->budget, CONFLICTS_PER_UNIT, MOST_CONFLICTS)};
        goes_on = try_guess(&a, j);
        pool_free(a.pool);
    }
}
