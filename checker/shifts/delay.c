/* Guesses the delay of a lockstep, by matching the cells' signatures up to a shift in time. Every pipeline has such
 * matches too, but those hold from any state. So the ones that count are those that a scrambled state breaks. */
#include "checker/shifts/delay.h"

#include "base/hash.h"

enum { SIGNATURE_CYCLES = 12 };

void draw_without_resets(simulator *s, const problem *q, rng *random) {
    simulator_draw_inputs(s, q, random);
    vec_each (input, &q->rare_inputs) s->inputs[*input] = lanes_all(false);
}

bool simulate_cycle(simulator *s, const problem *q) {
    simulator_evaluate(s, NULL, 0);
    bool is_safe = !lanes_any(s->low[q->bad]);
    simulator_latch(s, NULL);
    return is_safe;
}

/* For each cycle and cell, a hash of its lanes, with the first lane in the lowest bit. The other bits are those of the
 * opposite lanes too, and 0 for a constant. */
static uint64_t *record(pool *p, simulator *s, const problem *q, uint32_t cycles, rng *random, bool *is_safe) {
    size_t cells = s->net->cells.count;
    uint64_t *hashes = NEW_ARRAY(p, uint64_t, cycles * cells);
    for (uint32_t t = 0; t < cycles; t++) {
        for (size_t i = 0; i < cells; i++) {
            bool first = lane_get(&s->state[i], 0);
            lanes normal = lanes_xor(s->state[i], lanes_all(first));
            hashes[t * cells + i] = (lanes_any(normal) ? hash_bytes(&normal, sizeof normal) << 1 : 0) | first;
        }
        draw_without_resets(s, q, random);
        *is_safe &= simulate_cycle(s, q);
    }
    return hashes;
}

/* Of a cell's hashes in the cycles from `first` on; the same for its opposite, and 0 for a constant. */
static uint64_t signature(const uint64_t *first, size_t cells) {
    uint64_t key = 0;
    for (size_t t = 0; t < SIGNATURE_CYCLES; t++) {
        uint64_t hash = first[t * cells] ^ (*first & 1);
        if (key || hash) key = hash_pair(key + t, hash);
    }
    return key;
}

/* Cells that were equal, opposite or constant stay so. */
static void scramble(simulator *s, const uint64_t *hashes) {
    size_t cells = s->net->cells.count;
    for (size_t i = 0; i < cells; i++) {
        rng own = {.seed = signature(hashes + i, cells)};
        s->state[i] = lanes_xor(own.seed ? lanes_random(&own) : lanes_all(false), lanes_all(hashes[i] & 1));
    }
}

static size_t count_matches(pool *p, size_t cells, const uint64_t *real, const uint64_t *scrambled, uint32_t delay) {
    hash_map later = {.pool = p};
    for (size_t i = delay * cells; i < (delay + 1) * cells; i++) {
        uint64_t key = signature(real + i, cells);
        ++*map_at(&later, key, 0);
        ++*map_at(&later, hash_pair(key, scrambled[i] / 2), 0);
    }
    size_t count = 0;
    for (size_t i = 0; i < cells; i++) {
        uint64_t key = signature(real + i, cells);
        bool changes = key != signature(real + delay * cells + i, cells);
        uint32_t matches = *map_at(&later, key, 0),
                 from_any_state = *map_at(&later, hash_pair(key, scrambled[i] / 2), 0);
        count += changes && matches > from_any_state;
    }
    pool_release(later.slots);
    return count;
}

uint32_t delay_guess(pool *p, const problem *q, uint32_t warmup) {
    pool *scratch = pool_new(p);
    simulator *s = simulator_new(scratch, q->net);
    rng random = {0};
    bool is_safe = true, ignored = true;
    for (uint32_t t = 0; t < warmup && is_safe; t++) {
        draw_without_resets(s, q, &random);
        is_safe = simulate_cycle(s, q);
    }
    const uint64_t *real = record(scratch, s, q, SIGNATURE_CYCLES + LONGEST_DELAY, &random, &is_safe);
    uint32_t best = 0;
    if (is_safe) {
        scramble(s, real);
        const uint64_t *scrambled = record(scratch, s, q, LONGEST_DELAY + 1, &random, &ignored);
        size_t most = 0;
        for (uint32_t delay = 1; delay <= LONGEST_DELAY; delay++) {
            size_t count = count_matches(scratch, q->net->cells.count, real, scrambled, delay);
            /* The delay line behind the outputs matches the shadow at each shorter delay. */
            if (!count || count < most) continue;
            most = count;
            best = delay;
        }
    }
    pool_free(scratch);
    return best;
}
