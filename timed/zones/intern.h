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

/* Doubles the slots. */
void intern_grow(intern_table *t);

static inline const uint64_t *intern_key(const intern_table *t, uint32_t number) {
    return t->keys.at + number * t->width;
}

static inline uint32_t intern_hash(const intern_table *t, const uint64_t *key) {
    uint64_t hash = 0;
    for (size_t i = 0; i < t->width; i++) hash = ((hash ^ hash >> 29) + key[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return (uint32_t)((hash ^ hash >> 32) * UINT64_C(0x9e3779b97f4a7c15) >> 32);
}

/* The key's number, which is the former `count` if it is new. */
static inline uint32_t intern(intern_table *t, const uint64_t *key) {
    if (t->count >= t->mask - t->mask / 3) intern_grow(t);
    uint32_t hash = intern_hash(t, key);
    size_t at = hash & t->mask;
    for (; t->slots[at].number_after; at = (at + 1) & t->mask) {
        if (t->slots[at].hash != hash) continue;
        const uint64_t *known = intern_key(t, t->slots[at].number_after - 1);
        size_t same = 0;
        while (same < t->width && known[same] == key[same]) same++;
        if (same == t->width) return t->slots[at].number_after - 1;
    }
    vec_reserve(t->pool, &t->keys, t->keys.count + t->width);
    for (size_t i = 0; i < t->width; i++) t->keys.at[t->keys.count++] = key[i];
    t->slots[at] = (struct intern_slot){hash, (uint32_t)++t->count};
    return (uint32_t)t->count - 1;
}

#endif
