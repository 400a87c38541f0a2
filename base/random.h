#ifndef FTX_BASE_RANDOM_H
#define FTX_BASE_RANDOM_H
#include "base/hash.h"

/* Seeded, so that every run of a command does the same: start with (rng){.seed = n}. */
typedef struct {
    uint64_t seed, drawn;
} rng;

static inline uint64_t random_word(rng *r) { return hash_pair(r->seed, r->drawn++); }

static inline uint32_t random_below(rng *r, size_t bound) { return (uint32_t)(((random_word(r) >> 32) * bound) >> 32); }

#endif
