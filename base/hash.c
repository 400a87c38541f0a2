/* Hashing, and a map from 64-bit keys with open addressing. */
#include "base/hash.h"

#ifndef __clang_analyzer__
#define XXH_INLINE_ALL
#endif
#include <xxhash.h>

struct map_slot {
    uint64_t key;
    uint32_t value;
    bool used;
};

uint64_t hash_bytes(const void *bytes, size_t count) { return XXH3_64bits(bytes, count); }

uint64_t hash_pair(uint64_t first, uint64_t second) {
    uint64_t both[2] = {first, second};
    return XXH3_64bits(both, sizeof both);
}

static struct map_slot *slot_of(const hash_map *map, uint64_t key) {
    for (size_t i = XXH3_64bits(&key, sizeof key);; i++) {
        struct map_slot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->used || slot->key == key) return slot;
    }
}

uint32_t *map_find(const hash_map *map, uint64_t key) {
    if (!map->count) return NULL;
    struct map_slot *slot = slot_of(map, key);
    return slot->used ? &slot->value : NULL;
}

static void grow(hash_map *map) {
    hash_map old = *map;
    size_t capacity = old.capacity ? old.capacity * 2 : 16;
    map->slots = NEW_ARRAY(map->pool, struct map_slot, capacity);
    map->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].used) *slot_of(map, old.slots[i].key) = old.slots[i];
    pool_release(old.slots);
}

uint32_t *map_at(hash_map *map, uint64_t key, uint32_t initial) {
    if (map->count * 2 >= map->capacity) grow(map);
    struct map_slot *slot = slot_of(map, key);
    if (!slot->used) {
        *slot = (struct map_slot){key, initial, true};
        map->count++;
    }
    return &slot->value;
}

void map_clear(hash_map *map) {
    pool_release(map->slots);
    *map = (hash_map){.pool = map->pool};
}
