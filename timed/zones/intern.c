/* Grows a table of keys with open addressing. */
#include "timed/zones/intern.h"

void intern_grow(intern_table *t) {
    size_t mask = t->mask ? 2 * t->mask + 1 : 63;
    if (mask > INT32_MAX) fail(t->pool, FTX_NO_MEMORY, "the search has too many states");
    struct intern_slot *slots = NEW_ARRAY(t->pool, struct intern_slot, mask + 1);
    for (size_t i = 0; t->slots && i <= t->mask; i++) {
        if (!t->slots[i].number_after) continue;
        size_t at = t->slots[i].hash & mask;
        while (slots[at].number_after) at = (at + 1) & mask;
        slots[at] = t->slots[i];
    }
    pool_release(t->slots);
    t->slots = slots;
    t->mask = mask;
}
