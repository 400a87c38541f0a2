#include "campaign/solve/stimulus.h"

enum { FOR_BITS, FOR_HABITS, FOR_MOODS, FOR_LATCHING, FOR_BURSTS };

static rng stream(uint64_t seed, unsigned purpose, uint32_t time, size_t item) {
    return (rng){.seed = hash_pair(seed * 8 + purpose, (uint64_t)time << 32 | item)};
}

/* Even odds never fill a queue or keep a bus at zero. So each input of each lane has a habit for a stretch of cycles:
 * it is constant, mostly constant or even; and in some lanes, all inputs lean the same way. */
static uint64_t habitual_word(uint64_t seed, uint32_t cycle, size_t input, unsigned word) {
    static const unsigned stretch_bits[LANE_WORDS] = {3, 5, 7, 9};
    uint32_t stretch = cycle >> stretch_bits[word];
    rng bits = stream(seed, FOR_BITS, cycle, input * LANE_WORDS + word);
    rng habits = stream(seed, FOR_HABITS, stretch, input * LANE_WORDS + word);
    rng moods = stream(seed, FOR_MOODS, word < LANE_WORDS - 1 ? cycle >> stretch_bits[word + 1] : 0, word);

    uint64_t leans = random_word(&moods), leans_high = random_word(&moods);
    leans_high &= random_word(&moods);
    uint64_t independent = random_word(&habits);
    independent &= random_word(&habits);
    uint64_t follows = leans & ~independent;
    uint64_t usual = (follows & leans_high) | (~follows & random_word(&habits));
    uint64_t even = ~follows & random_word(&habits), constant = random_word(&habits);

    uint64_t coin = random_word(&bits), rare = coin;
    for (unsigned i = 0; i < 3; i++) rare &= random_word(&bits);
    return usual ^ ((even & coin) | (~even & ~constant & rare));
}

lanes stimulus_input(const subject *s, uint64_t seed, uint32_t cycle, size_t input) {
    if (seed == VECTORS_SEED) return lanes_all(s->vectors[cycle * s->net->inputs.count + input]);
    LANEWISE(habitual_word(seed, cycle, input, (unsigned)w));
}

lanes stimulus_latching(uint64_t seed, uint32_t cycle, node_id cell) {
    rng r = stream(seed, FOR_LATCHING, cycle, cell);
    return lanes_random(&r);
}

burst stimulus_burst(const fault_timing *timing, fault_kind kind, uint64_t seed, unsigned lane, uint32_t start) {
    if (!kind_in(kind, BURST_KINDS)) return (burst){start, kind_in(kind, ONE_CYCLE_KINDS) ? start + 1 : NEVER, NEVER, false};
    rng r = stream(seed, FOR_BURSTS, start, lane);
    uint64_t coins = random_word(&r);
    uint32_t end = start + (coins & 1 ? timing->duration : 1 + random_below(&r, timing->duration));
    uint32_t next = end + timing->gap + (coins & 2 ? 0 : random_below(&r, 8));
    return (burst){start, end, kind == FAULT_INTERMITTENT ? next : NEVER, coins & 4};
}
