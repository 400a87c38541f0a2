#ifndef FTX_BASE_VEC_H
#define FTX_BASE_VEC_H
#include <stdint.h>

#include "base/pool.h"

/* A growing array; all zero is empty. The macros evaluate `v` more than once, and growing moves the items. */
#define VEC(type)                                                                                                      \
    struct {                                                                                                           \
        __typeof__(type) *at;                                                                                          \
        size_t count, capacity;                                                                                        \
    }

typedef VEC(uint32_t) u32_vec;
typedef VEC(const char *) string_vec;

/* Returns the items in room for at least `needed`, and updates *capacity. */
__attribute__((returns_nonnull)) void *vec_grow(pool *p, void *items, size_t *capacity, size_t needed, size_t size);

#define vec_reserve(p, v, needed)                                                                                      \
    ((v)->at && (size_t)(needed) <= (v)->capacity                                                                      \
         ? (void)0                                                                                                     \
         : (void)((v)->at = vec_grow(p, (v)->at, &(v)->capacity, needed, sizeof *(v)->at)))

/* The item is computed first, so it may read the vector. */
#define vec_push(p, v, ...)                                                                                            \
    do {                                                                                                               \
        __typeof__(*(v)->at) pushed_ = (__VA_ARGS__);                                                                  \
        vec_reserve(p, v, (v)->count + 1);                                                                             \
        (v)->at[(v)->count++] = pushed_;                                                                               \
    } while (0)

#define vec_last(v) ((v)->at[(v)->count - 1])
#define vec_pop(v) ((v)->at[--(v)->count])
/* The last item takes the place of the one that goes. */
#define vec_remove(v, position) ((v)->at[position] = vec_last(v), (v)->count--)
/* `item` points at each item in turn. The vector must not grow meanwhile. */
#define vec_each(item, v)                                                                                              \
    for (__typeof__((v)->at + 0)(item) = (v)->at; (item) && (item) < (v)->at + (v)->count; (item)++)

/* `compare` is as for qsort, and ORDER gives its answer for two numbers. */
#define vec_sort(v, compare) items_sort((v)->at, (v)->count, sizeof *(v)->at, compare)
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))
void items_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

void u32_append(pool *p, u32_vec *v, const uint32_t *items, size_t count);
bool u32_equal(const u32_vec *a, const u32_vec *b);
/* Both are rising. */
bool u32_is_subset(const u32_vec *part, const u32_vec *whole);
u32_vec u32_without(pool *p, const u32_vec *whole, const u32_vec *left_out);
void u32_sort(uint32_t *items, size_t count);
/* By the entries of `keys`, which is indexed by item; of two items with one key, the smaller comes first. */
void u32_sort_by(u32_vec *v, const uint32_t *keys);

#endif
