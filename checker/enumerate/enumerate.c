/* Explicit-state search. Each state is expanded under all inputs and faults, 256 at a time, and each glitched cell
 * doubles the successors. The visited states are the evidence. */
#include "checker/enumerate/enumerate.h"

#include <gmp.h>
#include <string.h>

#include "certs/certificate.h"
#include "checker/enumerate/states.h"
#include "faultsem/pace.h"
#include "faultsem/simulator.h"
#include "logic/aig/cut.h"

enum {
    MOST_INPUTS = 32,
    MOST_GLITCHED_CELLS = 26,
    MOST_BURSTS = 1000000,
    WORK_PER_SUCCESSOR = 50,
    VISITS_PER_POLL = 64
};

/* A state is visited again if it is reached with a shorter wait, since more can then happen. */
typedef struct {
    uint32_t state, wait, parent;
    uint64_t move; /* from the parent: the inputs in the low bits, and above them the number of a burst */
} visit;

/* A set of sites that are struck at once: an earlier burst, and a site after all of that one's. Burst 0 is empty. */
typedef struct {
    uint32_t rest, position, size;
} burst;

typedef struct {
    pool *pool;
    job *job;
    const problem *problem; /* the job's, or the same without its ticks and its limit on faults */
    const netlist *net;
    size_t cell_words; /* of a state; a paced problem's has a word more for the faults, and one for each clock */
    fault_pace pace;
    bool *ticked; /* by input */
    simulator *simulator;
    u32_vec live_inputs;                   /* positions among the inputs */
    VEC(burst) bursts;                     /* the smallest first */
    size_t bursts_up_to[MOST_AT_ONCE + 1]; /* by size */
    state_set states;
    state_set fans; /* the sets of successors that glitches have led to: the sure ones, then the glitched cells */
    u32_vec least_wait;
    VEC(visit) visits;
    uint64_t *successor, *batch;
    strike_vec strikes;
    uint64_t moves_by_glitched[MOST_GLITCHED_CELLS + 1];
    size_t work_left;
} explorer;

static void spend(explorer *e, size_t work) { e->work_left -= work < e->work_left ? work : e->work_left; }

static void reach(explorer *e, const uint64_t *bits, visit v) {
    v.state = states_add(&e->states, bits);
    if (v.state == e->least_wait.count) vec_push(e->pool, &e->least_wait, UINT32_MAX);
    if (e->least_wait.at[v.state] <= v.wait) return;
    e->least_wait.at[v.state] = v.wait;
    vec_push(e->pool, &e->visits, v);
}

/* Each glitched cell latches either value; a Gray code changes one at a time. */
static void reach_all_latchings(explorer *e, const uint64_t *fan, visit v) {
    size_t words = e->states.words, glitched[MOST_GLITCHED_CELLS], count = 0;
    for (size_t w = 0; w < words; w++)
        for (uint64_t rest = fan[words + w]; rest; rest &= rest - 1) {
            if (count == MOST_GLITCHED_CELLS) {
                e->job->result.reason = "a glitch reaches too many cells to enumerate their latchings";
                e->work_left = 0;
                return;
            }
            glitched[count++] = 64 * w + (size_t)__builtin_ctzll(rest);
        }
    e->moves_by_glitched[count]++;
    uint32_t known = e->fans.count;
    if (count && states_add(&e->fans, fan) < known) return;
    memcpy(e->successor, fan, words * sizeof *fan);
    for (uint64_t step = 1; e->work_left; step++) {
        reach(e, e->successor, v);
        spend(e, WORK_PER_SUCCESSOR);
        if (step >> count) break;
        if (step % (1 << 16) == 0) pool_poll(e->pool);
        flip_bit(e->successor, glitched[__builtin_ctzll(step)]);
    }
}

static const burst *burst_of(const explorer *e, uint64_t move) { return &e->bursts.at[move >> e->live_inputs.count]; }

/* Returns false if there are too many. */
static bool list_bursts(explorer *e) {
    vec_push(e->pool, &e->bursts, (burst){0});
    e->bursts_up_to[0] = 1;
    for (uint32_t size = 1, rest = 0; size <= most_at_once(&e->problem->faults); size++) {
        for (; rest < e->bursts_up_to[size - 1]; rest++) {
            if (e->bursts.count > MOST_BURSTS) return false;
            for (uint32_t i = rest ? e->bursts.at[rest].position + 1 : 0; i < e->job->sites.count; i++)
                vec_push(e->pool, &e->bursts, (burst){rest, i, size});
        }
        e->bursts_up_to[size] = e->bursts.count;
    }
    return true;
}

/* Lane i makes the move first + i. */
static void evaluate_moves(explorer *e, uint64_t first, unsigned count) {
    for (size_t bit = 0; bit < e->live_inputs.count; bit++)
        for (uint64_t w = 0; w < LANE_WORDS; w++)
            e->simulator->inputs[e->live_inputs.at[bit]].word[w] = counting_word(first + 64 * w, bit);
    e->strikes.count = 0;
    for (unsigned lane = 0; lane < count; lane++)
        for (const burst *b = burst_of(e, first + lane); b->size; b = &e->bursts.at[b->rest]) {
            node_id struck = e->job->sites.at[b->position];
            if (!e->strikes.count || vec_last(&e->strikes).node != struck)
                vec_push(e->pool, &e->strikes,
                         (lane_strike){.node = struck, .does = fault_effects[e->job->problem.faults.model].does});
            lane_set(&vec_last(&e->strikes).where, lane);
        }
    if (most_at_once(&e->problem->faults) > 1) strikes_sort(&e->strikes);
    simulator_evaluate(e->simulator, e->strikes.at, e->strikes.count);
    spend(e, e->net->nodes.count);
}

static void gather_successors(explorer *e, lanes used) {
    size_t words = e->states.words;
    for (size_t i = 0; i < e->net->cells.count; i++) {
        node_id next = e->net->nodes.at[e->net->cells.at[i]].a;
        lanes ones = lanes_and(e->simulator->low[next], used),
              glitches = lanes_and(simulator_glitching(e->simulator, next), used);
        for (unsigned lane; (lane = lanes_take(&ones)) < LANES;) flip_bit(e->batch + 2 * words * lane, i);
        for (unsigned lane; (lane = lanes_take(&glitches)) < LANES;) flip_bit(e->batch + 2 * words * lane + words, i);
    }
}

static void describe_move(explorer *e, uint64_t move, const uint64_t *after, trace_cycle *cycle) {
    for (size_t bit = 0; bit < e->live_inputs.count; bit++) cycle->inputs[e->live_inputs.at[bit]] = move >> bit & 1;
    for (const burst *b = burst_of(e, move); b->size; b = &e->bursts.at[b->rest])
        cycle_add_site(e->pool, cycle, e->job->sites.at[b->position]);
    for (size_t i = 0; after && cycle->site != NO_NODE && i < e->net->cells.count; i++)
        if (bit_at(after, i)) vec_push(e->pool, &cycle->latch_1, e->net->cells.at[i]);
}

static void refute(explorer *e, uint32_t last, uint64_t fatal_move) {
    u32_vec path = {0};
    for (uint32_t at = last; at; at = e->visits.at[at].parent) vec_push(e->pool, &path, at);
    trace t = {0};
    while (path.count) {
        const visit *v = &e->visits.at[vec_pop(&path)];
        describe_move(e, v->move, states_get(&e->states, v->state), trace_extend(e->pool, &t, e->net));
    }
    describe_move(e, fatal_move, NULL, trace_extend(e->pool, &t, e->net));
    if (e->problem == &e->job->problem) job_refute(e->job, &t, ENGINE_ENUMERATE, "a shortest failing run");
}

static void load_pace(explorer *e, visit from) {
    const uint64_t *counters = states_get(&e->states, from.state) + e->cell_words;
    e->pace.wait = from.wait;
    e->pace.faults = problem_is_paced(e->problem) ? (uint32_t)counters[0] : 0;
    for (size_t i = 0; i < e->problem->ticks.count; i++) e->pace.ticks_due[i] = (uint32_t)counters[1 + i];
}

static void store_pace(const explorer *e, uint64_t *state) {
    if (problem_is_paced(e->problem)) state[e->cell_words] = e->pace.faults;
    for (size_t i = 0; i < e->problem->ticks.count; i++) state[e->cell_words + 1 + i] = e->pace.ticks_due[i];
}

/* Returns false if it finds a failing run. */
static bool expand(explorer *e, uint32_t number) {
    const problem *q = e->problem;
    visit from = e->visits.at[number];
    for (size_t i = 0; i < e->net->cells.count; i++)
        e->simulator->state[i] = lanes_all(bit_at(states_get(&e->states, from.state), i));
    load_pace(e, from);
    uint64_t moves = e->bursts_up_to[pace_faults_allowed(q, &e->pace)] << e->live_inputs.count;
    for (uint64_t first = 0; first < moves && e->work_left; first += LANES) {
        unsigned count = moves - first < LANES ? (unsigned)(moves - first) : LANES;
        if (first && first % (LANES * VISITS_PER_POLL) == 0) pool_poll(e->pool);
        evaluate_moves(e, first, count);
        lanes used = {{0}};
        for (unsigned lane = 0; lane < count; lane++) lane_set(&used, lane);
        lanes failing = lanes_and(e->simulator->high[q->bad], used);
        if (lanes_any(failing)) {
            refute(e, number, first + lanes_take(&failing));
            return false;
        }
        memset(e->batch, 0, 2 * e->states.words * count * sizeof *e->batch);
        gather_successors(e, used);
        for (unsigned lane = 0; lane < count; lane++) {
            uint64_t *fan = e->batch + 2 * e->states.words * lane;
            load_pace(e, from);
            simulator_read_ticks(e->simulator, q, lane, e->ticked);
            pace_advance(q, &e->pace, burst_of(e, first + lane)->size, e->ticked);
            store_pace(e, fan);
            reach_all_latchings(e, fan, (visit){0, e->pace.wait, number, first + lane});
        }
    }
    return true;
}

/* An input that nothing reads is dead too: each would double the work here and in the verifier. */
static void find_live_inputs(explorer *e, u32_vec *dead) {
    bool *live = problem_live_nodes(e->pool, e->problem);
    vec_each (tick, &e->problem->ticks) live[e->net->inputs.at[*tick]] = true;
    u32_append(e->pool, dead, e->job->dead.at, e->job->dead.count);
    for (uint32_t i = 0; i < e->net->inputs.count; i++)
        if (live[e->net->inputs.at[i]])
            vec_push(e->pool, &e->live_inputs, i);
        else
            vec_push(e->pool, dead, e->net->inputs.at[i]);
    u32_sort(dead->at, dead->count);
}

static const char *coverage(const explorer *e) {
    mpz_t total, term;
    mpz_inits(total, term, NULL);
    for (unsigned glitched = 0; glitched <= MOST_GLITCHED_CELLS; glitched++) {
        mpz_import(term, 1, 1, sizeof(uint64_t), 0, 0, &e->moves_by_glitched[glitched]);
        mpz_mul_2exp(term, term, glitched);
        mpz_add(total, total, term);
    }
    char transitions[64];
    gmp_snprintf(transitions, sizeof transitions, "%Zd", total);
    mpz_clears(total, term, NULL);
    return pool_printf(e->job->pool, "%u state%s and %s transitions", e->states.count, plural(e->states.count),
                       transitions);
}

static void write_evidence(const explorer *e, const u32_vec *dead) {
    text *out = &e->job->result.evidence;
    text_truncate(out, 0);
    text_put(out, "evidence states\n");
    write_gaps(out, "dead", dead->at, dead->count);
    bool *bits = NEW_ARRAY(e->pool, bool, e->net->cells.count);
    for (uint32_t state = 0; state < e->states.count; state++) {
        for (size_t i = 0; i < e->net->cells.count; i++) bits[i] = bit_at(states_get(&e->states, state), i);
        text_put(out, "state");
        text_next_number(out, e->least_wait.at[state]);
        write_bits(out, bits, e->net->cells.count);
        text_char(out, '\n');
    }
}

/* Returns whether it has visited all states, and none fails. */
static bool explore(pool *p, job *j, const problem *q, size_t most_work) {
    const netlist *n = q->net;
    size_t cell_words = n->cells.count / 64 + 1, words = cell_words + problem_is_paced(q) + q->ticks.count;
    explorer e = {p,
                  j,
                  q,
                  n,
                  cell_words,
                  pace_start(p, q),
                  NEW_ARRAY(p, bool, n->inputs.count),
                  .states = states_new(p, words),
                  .fans = states_new(p, 2 * words),
                  .successor = NEW_ARRAY(p, uint64_t, words),
                  .batch = NEW_ARRAY(p, uint64_t, 2 * words * LANES),
                  .work_left = most_work};
    u32_vec dead = {0};
    find_live_inputs(&e, &dead);
    if (e.live_inputs.count > MOST_INPUTS) {
        j->result.reason = "there are too many inputs to enumerate";
        return false;
    }
    if (!list_bursts(&e)) {
        j->result.reason = "there are too many sets of sites to enumerate";
        return false;
    }
    j->result.reason = "there are too many states to enumerate";
    e.simulator = simulator_new(p, n);
    for (size_t i = 0; i < n->cells.count; i++)
        if (n->nodes.at[n->cells.at[i]].start) flip_bit(e.successor, i);
    reach(&e, e.successor, (visit){.wait = j->problem.faults.quiet});
    for (uint32_t number = 0; number < e.visits.count && e.work_left; number++) {
        if (number % VISITS_PER_POLL == 0) {
            pool_poll(p);
            report_progress(p, "enumerating: %u states, %zu to visit", e.states.count, e.visits.count - number);
        }
        if (!expand(&e, number)) return false;
    }
    if (!e.work_left) return false;
    j->result.method = coverage(&e);
    if (j->certify && !problem_is_paced(q)) write_evidence(&e, &dead);
    return true;
}

/* A list of states as evidence counts neither ticks nor faults, so it must be that of a problem without these limits.
 */
void enumerate_check(pool *p, job *j, size_t most_work) {
    if (!explore(p, j, &j->problem, most_work)) return;
    problem unpaced = j->problem;
    unpaced.ticks = (u32_vec){0};
    unpaced.faults.most_faults = 0;
    if (j->certify && most_at_once(&j->problem.faults) > 1)
        j->result.reason = "enumeration finds no failing run, but its certificates know only one fault at once";
    else if (j->certify && problem_is_paced(&j->problem) && !explore(p, j, &unpaced, most_work))
        j->result.reason = "enumeration finds no failing run, but its certificates count neither ticks nor faults";
    else
        job_conclude_masked(j, ENGINE_ENUMERATE);
}
