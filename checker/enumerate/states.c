/* A hash set of states, as strings of bits. */
#include "checker/enumerate/states.h"

#include <string.h>

#include "base/hash.h"

enum { FIRST_SLOTS = 256, MOST_STATES = 1 << 30 };

state_set states_new(pool *p, size_t words) {
    return (state_set){
        .pool = p, .words = words, .slots = NEW_ARRAY(p, uint32_t, FIRST_SLOTS), .slot_count = FIRST_SLOTS};
}

/* A slot holds a number plus 1. The hash only finds the place: states are compared in full. */
static uint32_t *slot_of(const state_set *set, const uint64_t *bits) {
    size_t size = set->words * sizeof *bits, at = hash_bytes(bits, size) % set->slot_count;
    while (set->slots[at] && memcmp(states_get(set, set->slots[at] - 1), bits, size) != 0)
        at = (at + 1) % set->slot_count;
    return &set->slots[at];
}

static void grow(state_set *set) {
    if (set->count >= MOST_STATES) fail(set->pool, FTX_NO_MEMORY, "there are too many states to enumerate");
    pool_release(set->slots);
    set->slot_count *= 2;
    set->slots = NEW_ARRAY(set->pool, uint32_t, set->slot_count);
    for (uint32_t number = 0; number < set->count; number++) *slot_of(set, states_get(set, number)) = number + 1;
}

uint32_t states_add(state_set *set, const uint64_t *bits) {
    uint32_t *slot = slot_of(set, bits);
    if (*slot) return *slot - 1;
    vec_reserve(set->pool, &set->bits, set->bits.count + set->words);
    memcpy(set->bits.at + set->bits.count, bits, set->words * sizeof *bits);
    set->bits.count += set->words;
    *slot = ++set->count;
    if (set->count > set->slot_count / 2) grow(set);
    return set->count - 1;
}
