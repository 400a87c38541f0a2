/* Growing arrays. */
#include "base/vec.h"

#include <stdlib.h>
#include <string.h>

void *vec_grow(pool *p, void *items, size_t *capacity, size_t needed, size_t size) {
    size_t room = *capacity < 4 ? 8 : *capacity * 2;
    if (room < needed) room = needed;
    items = pool_resize(p, items, room, size);
    *capacity = room;
    return items;
}

void u32_append(pool *p, u32_vec *v, const uint32_t *items, size_t count) {
    if (!count) return;
    vec_reserve(p, v, v->count + count);
    memcpy(v->at + v->count, items, count * sizeof *items);
    v->count += count;
}

void items_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
    if (count > 1) qsort(items, count, size, compare);
}

static int rising(const void *a, const void *b) { return ORDER(*(const uint32_t *)a, *(const uint32_t *)b); }

void u32_sort(uint32_t *items, size_t count) { items_sort(items, count, sizeof *items, rising); }

static int by_key(const void *left, const void *right, void *keys) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right, *key = keys;
    return key[a] != key[b] ? ORDER(key[a], key[b]) : ORDER(a, b);
}

void u32_sort_by(u32_vec *v, const uint32_t *keys) {
    if (v->count > 1) qsort_r(v->at, v->count, sizeof *v->at, by_key, (void *)keys);
}

bool u32_equal(const u32_vec *a, const u32_vec *b) {
    return a->count == b->count && (!a->count || memcmp(a->at, b->at, a->count * sizeof *a->at) == 0);
}

bool u32_is_subset(const u32_vec *part, const u32_vec *whole) {
    size_t found = 0;
    vec_each (item, whole) found += found < part->count && part->at[found] == *item;
    return found == part->count;
}

u32_vec u32_without(pool *p, const u32_vec *whole, const u32_vec *left_out) {
    u32_vec rest = {0};
    size_t passed = 0;
    vec_each (item, whole) {
        while (passed < left_out->count && left_out->at[passed] < *item) passed++;
        if (passed == left_out->count || left_out->at[passed] != *item) vec_push(p, &rest, *item);
    }
    return rest;
}
