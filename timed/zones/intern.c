/* Adds keys to a table with open addressing. */
#include "timed/zones/intern.h"

#include <sys/mman.h>

static void place_slot(intern_table *t, struct intern_slot slot) {
    size_t at = slot.hash & t->mask;
    while (t->slots[at].number_after) at = (at + 1) & t->mask;
    t->slots[at] = slot;
}

/* The slots are probed at random, which with small pages misses the TLB each time. It is only advice. */
static void prefer_huge_pages(void *memory, size_t size) {
    const size_t huge = 1 << 21;
    size_t skipped = (huge - (uintptr_t)memory % huge) % huge;
    if (size >= skipped + huge) madvise((char *)memory + skipped, (size - skipped) / huge * huge, MADV_HUGEPAGE);
}

static void grow(intern_table *t) {
    intern_table old = *t;
    if (t->mask > INT32_MAX / 2) fail(t->pool, FTX_NO_MEMORY, "the search has too many states");
    size_t mask = t->mask ? 2 * t->mask + 1 : 63;
    t->slots = NEW_ARRAY(t->pool, struct intern_slot, mask + 1);
    prefer_huge_pages(t->slots, (mask + 1) * sizeof *t->slots);
    t->mask = mask;
    for (size_t i = 0; old.slots && i <= old.mask; i++)
        if (old.slots[i].number_after) place_slot(t, old.slots[i]);
    pool_release(old.slots);
}

uint32_t intern_add(intern_table *t, const void *key, uint32_t hash) {
    if (!t->slots || t->count > t->mask / 2) grow(t);
    vec_reserve(t->pool, &t->keys, t->keys.count + t->width);
    for (size_t i = 0; i < t->width; i++) t->keys.at[t->keys.count++] = ((const intern_word *)key)[i];
    place_slot(t, (struct intern_slot){hash, (uint32_t)++t->count});
    return (uint32_t)t->count - 1;
}
