#ifndef FTX_TIMED_ZONES_INTERN_H
#define FTX_TIMED_ZONES_INTERN_H
#include "base/vec.h"

/* Numbers keys of `width` words from 0, in the order they came: start with (intern_table){.pool = p, .width = w}. */
typedef struct {
    pool *pool;
    size_t width, count;
    VEC(uint64_t) keys;
    struct intern_slot {
        uint32_t hash, number_after; /* 0 if the slot is free */
    } * slots;
    size_t mask;
} intern_table;

/* For a key that is absent. */
uint32_t intern_add(intern_table *t, const void *key, uint32_t hash);

static inline const uint64_t *intern_key(const intern_table *t, uint32_t number) {
    return t->keys.at + number * t->width;
}

typedef uint64_t intern_word __attribute__((may_alias));

/* Each word is mixed alone, so that the multiplications overlap. */
static inline uint32_t intern_hash(const intern_table *t, const void *key) {
    const uint64_t odd = UINT64_C(0x9e3779b97f4a7c15);
    uint64_t hash = 0, salt = odd;
    for (size_t i = 0; i < t->width; i++, salt += 2 * odd) {
        unsigned __int128 product = (unsigned __int128)(((const intern_word *)key)[i] ^ odd) * salt;
        hash += (uint64_t)product ^ (uint64_t)(product >> 64);
    }
    return (uint32_t)(hash * odd >> 32);
}

static inline bool intern_is(const intern_table *t, uint32_t number, const void *key) {
    uint64_t differs = 0;
    for (size_t i = 0; i < t->width; i++) differs |= intern_key(t, number)[i] ^ ((const intern_word *)key)[i];
    return !differs;
}

/* Asks for the memory that looking the key up will need. */
static inline void intern_prefetch(const intern_table *t, const void *key) {
    if (t->slots) __builtin_prefetch(&t->slots[intern_hash(t, key) & t->mask]);
}

/* The key's number, which is the former `count` if it is new. */
static inline uint32_t intern(intern_table *t, const void *key) {
    uint32_t hash = intern_hash(t, key);
    for (size_t at = hash & t->mask; t->slots && t->slots[at].number_after; at = (at + 1) & t->mask)
        if (t->slots[at].hash == hash && intern_is(t, t->slots[at].number_after - 1, key))
            return t->slots[at].number_after - 1;
    return intern_add(t, key, hash);
}

#endif
