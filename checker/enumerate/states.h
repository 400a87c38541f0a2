#ifndef FTX_CHECKER_ENUMERATE_STATES_H
#define FTX_CHECKER_ENUMERATE_STATES_H
#include "base/vec.h"

/* A set of bit strings of one length, numbered from 0 as they come. */
typedef struct {
    pool *pool;
    size_t words; /* in each */
    uint32_t count;
    VEC(uint64_t) bits;
    uint32_t *slots;
    size_t slot_count;
} state_set;

state_set states_new(pool *p, size_t words);
/* Its number, which is the old count if it is new. */
uint32_t states_add(state_set *set, const uint64_t *bits);

/* Lasts until the next addition. */
static inline const uint64_t *states_get(const state_set *set, uint32_t number) {
    return set->bits.at + number * set->words;
}
static inline bool bit_at(const uint64_t *bits, size_t position) { return bits[position / 64] >> position % 64 & 1; }
static inline void flip_bit(uint64_t *bits, size_t position) { bits[position / 64] ^= UINT64_C(1) << position % 64; }

#endif
