/* The inputs, bursts and latchings of a campaign's simulations, each as a function of a seed. */
#include "campaign/model/stimulus.h"

enum { FOR_BITS, FOR_HABITS, FOR_MOODS, FOR_LATCHING, FOR_BURSTS, FOR_DEVIATIONS, FOR_RESETS, FOR_POWER_UP };
enum { RANDOM_REDRAWS = 3 };
enum { DEVIATIONS = 6 }; /* in the length of a test sequence */

static rng stream(uint64_t seed, unsigned purpose, uint32_t time, size_t item) {
    return (rng){.seed = hash_pair(seed * 8 + purpose, (uint64_t)time << 32 | item)};
}

habit stimulus_habit(uint64_t seed, uint32_t cycle, size_t input) {
    static const unsigned stretch_bits[LANE_WORDS + 1] = {3, 5, 7, 9, 31};
    habit h;
    for (unsigned w = 0; w < LANE_WORDS; w++) {
        rng own = stream(seed, FOR_HABITS, cycle >> stretch_bits[w], input * LANE_WORDS + w);
        /* In half of the lanes, most inputs lean the same way. */
        rng mood = stream(seed, FOR_MOODS, cycle >> stretch_bits[w + 1], w);
        uint64_t leans = random_word(&mood), leans_high = random_word(&mood), independent = random_word(&own);
        leans_high &= random_word(&mood);
        independent &= random_word(&own);
        uint64_t follows = leans & ~independent;
        h.traits[TRAIT_EVEN].word[w] = ~follows & random_word(&own);
        h.traits[TRAIT_USUAL].word[w] = (follows & leans_high) | (~follows & random_word(&own));
        h.traits[TRAIT_STRAYS].word[w] = random_word(&own);
    }
    return h;
}

lanes habit_draw(const habit *h, rng *chance) {
    lanes coin = lanes_random(chance), seldom = lanes_thinned(lanes_and(coin, h->traits[TRAIT_STRAYS]), chance, 3);
    return lanes_select(h->traits[TRAIT_EVEN], lanes_xor(h->traits[TRAIT_USUAL], seldom), coin);
}

uint32_t stimulus_length(const classification *st, uint64_t seed) {
    if (seed == VECTORS_SEED) return st->testbench->vector_cycles;
    return seed % 2 ? st->testbench->power_up + st->test_sequences.cycles : NEVER;
}

static lanes sequence_words(uint8_t bits) { LANEWISE(bits >> w & 1 ? UINT64_MAX : 0); }

/* A test sequence reads what it writes, for instance; without the reads, a queue overflows. */
static lanes deviation(const classification *st, uint64_t seed, uint32_t cycle, size_t input, lanes sequence) {
    rng r = stream(seed, FOR_DEVIATIONS, cycle / (st->test_sequences.cycles / DEVIATIONS + 1), input);
    lanes held = lanes_thinned(lanes_all(true), &r, 3);
    return lanes_select(held, sequence, lanes_random(&r));
}

/* A reset undoes all that a run has reached. So the words differ in how seldom it comes, and many lanes have none:
 * most of those that deviate from a test sequence, which are there to get deep. */
static lanes seldom_reset(uint64_t seed, uint32_t cycle, size_t input) {
    static const unsigned halvings[2][LANE_WORDS] = {{4, 6, 8, 10}, {7, 8, 9, 10}};
    rng lanes_chosen = stream(seed, FOR_RESETS, NEVER, 0), r = stream(seed, FOR_RESETS, cycle, input);
    lanes asserted = lanes_thinned(lanes_all(true), &lanes_chosen, seed % 2 ? 4 : 1);
    for (unsigned w = 0; w < LANE_WORDS; w++)
        for (unsigned i = 0; i < halvings[seed % 2][w]; i++) asserted.word[w] &= random_word(&r);
    return asserted;
}

lanes stimulus_written_start(const testbench *s, size_t input) {
    return lanes_all(s->hardened->nodes.at[s->fault_free.start.unknown.at[input - s->driven_inputs]].start);
}

lanes stimulus_input(const classification *st, uint64_t seed, uint32_t cycle, size_t input) {
    const testbench *s = st->testbench;
    if (input >= s->driven_inputs) {
        rng r = stream(seed, FOR_POWER_UP, 0, input);
        return seed < FIRST_RANDOM_SEED ? stimulus_written_start(s, input) : lanes_random(&r);
    }
    if (seed == VECTORS_SEED) return lanes_all(s->vectors[cycle * s->driven_inputs + input]);
    if (seed % 2 && cycle < s->power_up) return lanes_all(false);
    size_t position = (cycle - s->power_up) * s->driven_inputs + input;
    if (s->is_reset[input] && seed != TEST_SEQUENCES_SEED) return seldom_reset(seed, cycle, input);
    if (seed == TEST_SEQUENCES_SEED) return sequence_words(st->test_sequences.bits[position]);
    if (seed % 2) return deviation(st, seed, cycle, input, sequence_words(st->test_sequences.bits[position]));
    habit h = stimulus_habit(seed, cycle, input);
    rng chance = stream(seed, FOR_BITS, cycle, input);
    return habit_draw(&h, &chance);
}

/* Chance keeps a loose condition. For a tight one, the values that kept it last are tried, and then sparse ones. */
lanes stimulus_redrawn(uint64_t seed, uint32_t cycle, size_t input, unsigned turn, lanes in_last_cycle) {
    rng r = stream(hash_pair(seed, turn), FOR_BITS, cycle, input);
    if (turn == RANDOM_REDRAWS) return in_last_cycle;
    if (turn == RANDOM_REDRAWS + 1 || turn == RANDOM_REDRAWS + 2) return lanes_all(turn == RANDOM_REDRAWS + 2);
    lanes drawn = lanes_thinned(lanes_all(true), &r, turn < RANDOM_REDRAWS ? 1 : 1 + turn % 3);
    return seed == VECTORS_SEED ? lanes_all(lane_get(&drawn, 0)) : drawn;
}

lanes stimulus_latching(uint64_t seed, uint32_t cycle, node_id cell) {
    rng r = stream(seed, FOR_LATCHING, cycle, cell);
    return lanes_random(&r);
}

burst stimulus_burst(const fault_timing *timing, fault_kind kind, uint64_t seed, unsigned lane, uint32_t start) {
    if (!kind_in(kind, BURST_KINDS))
        return (burst){start, kind_in(kind, ONE_CYCLE_KINDS) ? start + 1 : NEVER, NEVER, false};
    rng r = stream(seed, FOR_BURSTS, start, lane);
    uint64_t coins = random_word(&r);
    uint32_t end = start + (coins & 1 ? timing->duration : 1 + random_below(&r, timing->duration));
    uint32_t next = end + timing->gap + (coins & 2 ? 0 : random_below(&r, 8));
    return (burst){start, end, kind == FAULT_INTERMITTENT ? next : NEVER, coins & 4};
}
