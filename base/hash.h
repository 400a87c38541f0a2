#ifndef FTX_BASE_HASH_H
#define FTX_BASE_HASH_H
#include <stdint.h>

#include "base/pool.h"

/* xxHash: fast, and no defence against forgery. */
uint64_t hash_bytes(const void *bytes, size_t count);
uint64_t hash_pair(uint64_t first, uint64_t second);

/* From 64-bit keys to 32-bit values: start with (hash_map){.pool = p}. */
typedef struct {
    pool *pool;
    struct map_slot *slots;
    size_t count, capacity;
} hash_map;

/* NULL if the key is absent. Both pointers last until the next insertion. */
uint32_t *map_find(const hash_map *map, uint64_t key);
/* Inserts `initial` if the key is absent. */
uint32_t *map_at(hash_map *map, uint64_t key, uint32_t initial);
void map_clear(hash_map *map);

#endif
