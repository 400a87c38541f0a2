/* The 256 lanes are a population. After each generation of a few cycles, lanes that have lately moved signals which
 * seldom move are copied, state and habits, over lanes that have not. A test sequence is the ancestry that has scored
 * most.
 *
 * Some moves score once and stall the circuit for good, as loading a huge divider does. So a copy must earn its own
 * recent score, and early on there are newcomers from the initial state. */
#include "campaign/model/test_sequences.h"

#include <stdlib.h>
#include <string.h>

#include "campaign/model/stimulus.h"

enum { GENERATION = 32, REPLACED = LANES / 4, NEWCOMERS = LANES / 16, FULL_WEIGHT = 1 << 28 };
enum { LONGEST_SEQUENCE = 16384, CYCLES_PER_CELL = 32, MOST_EVALUATIONS = 400000000, MOST_INPUT_VECTORS = 1 << 21 };

typedef struct {
    uint64_t score;
    unsigned lane;
} rank;

typedef struct {
    const testbench *testbench;
    simulator *simulator;
    const lanes *first_state; /* after the power-up */
    rng chance;
    habit *habits;
    u32_vec signals;
    lanes *previous, *moved;               /* for each signal */
    uint64_t *moves;                       /* in all lanes and generations so far */
    uint64_t scores[LANES], totals[LANES]; /* of late, and of the whole ancestry */
    uint32_t births[LANES];                /* the generation in which the ancestry left the initial state */
    lanes *history;                        /* the inputs of each cycle */
    uint8_t (*parents)[LANES];             /* for each generation, the lane that each lane continues */
} breeder;

static void live(breeder *n, uint32_t generation) {
    simulator *sim = n->simulator;
    size_t inputs = n->testbench->driven_inputs;
    for (uint32_t cycle = generation * GENERATION; cycle < (generation + 1) * GENERATION; cycle++) {
        for (size_t i = 0; i < inputs; i++)
            sim->inputs[i] = n->history[cycle * inputs + i] =
                n->testbench->is_reset[i] ? lanes_all(false) : habit_draw(&n->habits[i], &n->chance);
        simulator_evaluate(sim, NULL, 0);
        simulator_latch(sim, NULL);
        for (size_t i = 0; i < n->signals.count; i++) {
            lanes now = sim->low[n->signals.at[i]];
            if (cycle % GENERATION) n->moved[i] = lanes_or(n->moved[i], lanes_xor(now, n->previous[i]));
            n->previous[i] = now;
        }
    }
}

static int by_score(const void *a, const void *b) {
    const rank *x = a, *y = b;
    return x->score != y->score ? ORDER(y->score, x->score) : ORDER(x->lane, y->lane);
}

static void judge(breeder *n, rank *ranks) {
    for (unsigned lane = 0; lane < LANES; lane++) n->scores[lane] -= n->scores[lane] / 4;
    for (size_t i = 0; i < n->signals.count; i++) {
        for (int w = 0; w < LANE_WORDS; w++) n->moves[i] += (uint64_t)__builtin_popcountll(n->moved[i].word[w]);
        uint64_t weight = FULL_WEIGHT / (n->moves[i] + LANES);
        for (unsigned lane; (lane = lanes_take(&n->moved[i])) < LANES;) {
            n->scores[lane] += weight;
            n->totals[lane] += weight;
        }
    }
    for (unsigned lane = 0; lane < LANES; lane++) ranks[lane] = (rank){n->scores[lane], lane};
    qsort(ranks, LANES, sizeof *ranks, by_score);
}

static void copy_lane(lanes *items, size_t count, unsigned from, unsigned to) {
    for (lanes *item = items; item < items + count; item++)
        item->word[to / 64] ^= (uint64_t)(lane_get(item, from) ^ lane_get(item, to)) << to % 64;
}

static void reproduce(breeder *n, const rank *ranks, uint8_t *parents) {
    const netlist *net = n->simulator->net;
    lanes children = lanes_all(false);
    for (unsigned lane = 0; lane < LANES; lane++) parents[lane] = (uint8_t)lane;
    for (unsigned i = LANES - REPLACED; i < LANES; i++) {
        unsigned from = ranks[random_below(&n->chance, LANES / 2)].lane, to = ranks[i].lane;
        parents[to] = (uint8_t)from;
        n->scores[to] = ranks[LANES / 2].score;
        n->totals[to] = n->totals[from];
        n->births[to] = n->births[from];
        copy_lane(n->simulator->state, net->cells.count, from, to);
        for (habit *h = n->habits; h < n->habits + n->testbench->driven_inputs; h++)
            copy_lane(h->traits, HABIT_TRAITS, from, to);
        lane_set(&children, to);
    }
    for (habit *h = n->habits; h < n->habits + n->testbench->driven_inputs; h++) {
        lanes mutants = lanes_thinned(children, &n->chance, 3);
        for (unsigned i = 0; i < HABIT_TRAITS; i++)
            h->traits[i] = lanes_select(mutants, h->traits[i], lanes_random(&n->chance));
    }
}

static void admit_newcomers(breeder *n, const rank *ranks, uint32_t generation) {
    const netlist *net = n->simulator->net;
    lanes fresh = lanes_all(false);
    for (unsigned i = LANES - NEWCOMERS; i < LANES; i++) {
        lane_set(&fresh, ranks[i].lane);
        n->totals[ranks[i].lane] = 0;
        n->births[ranks[i].lane] = generation;
    }
    for (size_t i = 0; i < net->cells.count; i++)
        n->simulator->state[i] = lanes_select(fresh, n->simulator->state[i], n->first_state[i]);
    uint64_t seed = random_word(&n->chance);
    for (size_t i = 0; i < n->testbench->driven_inputs; i++) {
        habit drawn = stimulus_habit(seed, 0, i);
        for (unsigned j = 0; j < HABIT_TRAITS; j++)
            n->habits[i].traits[j] = lanes_select(fresh, n->habits[i].traits[j], drawn.traits[j]);
    }
}

static const lanes *state_after_power_up(pool *p, const testbench *s) {
    simulator *sim = simulator_new(p, s->net);
    for (size_t i = s->driven_inputs; i < s->net->inputs.count; i++) sim->inputs[i] = stimulus_written_start(s, i);
    for (uint32_t cycle = 0; cycle < s->power_up; cycle++) {
        simulator_evaluate(sim, NULL, 0);
        simulator_latch(sim, NULL);
    }
    return sim->state;
}

static breeder *breeder_new(pool *p, const testbench *s, uint32_t cycles, unsigned number) {
    lean_netlist lean = s->without_resets;
    breeder *n = NEW(p, breeder);
    *n = (breeder){.testbench = s,
                   .simulator = simulator_new(p, lean.net),
                   .first_state = state_after_power_up(p, s),
                   .chance = {.seed = number}};
    memcpy(n->simulator->state, n->first_state, lean.net->cells.count * sizeof *n->first_state);
    vec_each (cell, &s->net->cells)
        if (testbench_holds(s, *cell)) vec_push(p, &n->signals, lean.image[*cell]);
    vec_each (id, &s->ports) vec_push(p, &n->signals, lean.image[*id]);
    n->habits = NEW_ARRAY(p, habit, n->testbench->driven_inputs);
    for (size_t i = 0; i < n->testbench->driven_inputs; i++)
        n->habits[i] = stimulus_habit(FIRST_RANDOM_SEED + number, 0, i);
    n->previous = NEW_ARRAY(p, lanes, n->signals.count);
    n->moved = NEW_ARRAY(p, lanes, n->signals.count);
    n->moves = NEW_ARRAY(p, uint64_t, n->signals.count);
    n->history = NEW_ARRAY(p, lanes, cycles * n->testbench->driven_inputs);
    n->parents = pool_alloc(p, cycles / GENERATION, sizeof *n->parents);
    return n;
}

/* The test sequence of a newcomer is short, and its inputs are then played again. */
static void write_sequence(const breeder *n, test_sequences *made, unsigned number) {
    size_t inputs = n->testbench->driven_inputs;
    unsigned lane = 0;
    for (unsigned other = 1; other < LANES; other++)
        if (n->totals[other] > n->totals[lane]) lane = other;
    uint32_t birth = n->births[lane] * GENERATION;
    for (uint32_t cycle = made->cycles; cycle-- > birth;) {
        for (size_t played = cycle - birth; played < made->cycles; played += made->cycles - birth)
            for (size_t i = 0; i < inputs; i++)
                made->bits[played * inputs + i] |= (uint8_t)(lane_get(&n->history[cycle * inputs + i], lane) << number);
        if (cycle % GENERATION == 0) lane = n->parents[cycle / GENERATION][lane];
    }
}

static void breed(pool *p, const testbench *s, test_sequences *made, unsigned number) {
    breeder *n = breeder_new(p, s, made->cycles, number);
    rank ranks[LANES] = {0};
    uint32_t generations = made->cycles / GENERATION;
    for (uint32_t generation = 0; generation < generations; generation++) {
        pool_poll(p);
        if (generation) reproduce(n, ranks, n->parents[generation]);
        if (generation && generation < generations / 4) admit_newcomers(n, ranks, generation);
        live(n, generation);
        judge(n, ranks);
    }
    write_sequence(n, made, number);
}

test_sequences test_sequences_generate(pool *p, const testbench *s) {
    const size_t bounds[] = {CYCLES_PER_CELL * s->hardened->cells.count,
                             MOST_EVALUATIONS / (s->power_up ? s->without_resets.net : s->net)->nodes.count,
                             MOST_INPUT_VECTORS / (s->driven_inputs + 1)};
    size_t cycles = LONGEST_SEQUENCE;
    for (size_t i = 0; i < COUNT_OF(bounds); i++)
        if (bounds[i] < cycles) cycles = bounds[i];
    test_sequences made = {(uint32_t)(cycles / GENERATION + 1) * GENERATION, NULL};
    made.bits = NEW_ARRAY(p, uint8_t, made.cycles * s->driven_inputs);
    for (unsigned number = 0; number < LANE_WORDS; number++) {
        pool *scratch = pool_new(p);
        breed(scratch, s, &made, number);
        pool_free(scratch);
    }
    return made;
}
