/* Lists the multiple-cell upsets of groups of neighbours: each subset of a group is a fault of its own. */
#include "campaign/model/upsets.h"

enum { MOST_UPSETS = 5000000 };

void upsets_add(upset_list *list, const u32_vec *cells) {
    bool is_chosen = false;
    vec_each (cell, cells) {
        if (list->excluded[*cell]) return;
        is_chosen |= list->chosen[*cell];
    }
    if (!is_chosen) return;
    text key = {.pool = list->pool};
    vec_each (cell, cells) text_next_number(&key, *cell);
    if (!list->listed) list->listed = names_new(list->pool);
    bool is_new = names_add(list->listed, text_string(&key)) > list->faults.count;
    pool_release(key.at);
    if (!is_new) return;
    const node_id *kept = pool_copy(list->pool, cells->at, cells->count, sizeof *cells->at);
    vec_push(list->pool, &list->faults,
             (fault){FAULT_MCU, kept[0], kept[cells->count - 1], (uint32_t)cells->count, kept});
}

static void require_few(const upset_list *list, const cell_group *group, size_t most) {
    uint64_t all = list->faults.count, of_size = group->cells.count;
    for (size_t size = 2; size <= most; size++) {
        of_size = of_size * (group->cells.count - size + 1) / size;
        all += of_size;
        if (all > MOST_UPSETS)
            fail_at(list->pool, group->where, "with a group of %zu flip-flops there are more than %d upsets; %s",
                    group->cells.count, MOST_UPSETS,
                    most > 2 ? "limit their size, as by --at-once 2" : "list smaller groups, or fewer");
    }
}

/* Takes rising positions below `count` to the next such choice; false after the last. */
static bool next_choice(uint32_t *positions, size_t size, size_t count) {
    size_t moved = size;
    while (moved && positions[moved - 1] == count - (size - moved) - 1) moved--;
    if (!moved) return false;
    positions[moved - 1]++;
    for (size_t i = moved; i < size; i++) positions[i] = positions[i - 1] + 1;
    return true;
}

void upsets_add_subsets(upset_list *list, const cell_group *group, uint32_t at_once) {
    size_t count = group->cells.count, most = at_once && at_once < count ? at_once : count;
    require_few(list, group, most);
    uint32_t *positions = NEW_ARRAY(list->pool, uint32_t, most);
    u32_vec subset = {NEW_ARRAY(list->pool, uint32_t, most), 2, most};
    for (; subset.count <= most; subset.count++) {
        for (uint32_t i = 0; i < subset.count; i++) positions[i] = i;
        do {
            pool_poll(list->pool);
            for (size_t i = 0; i < subset.count; i++) subset.at[i] = group->cells.at[positions[i]];
            upsets_add(list, &subset);
        } while (next_choice(positions, subset.count, count));
    }
}

const char *upset_name(pool *p, const netlist *n, const fault *f) {
    text name = {.pool = p};
    for (uint32_t i = 0; i < f->cell_count; i++) text_printf(&name, "%s%s", i ? "+" : "", node_name(n, f->cells[i]));
    return text_string(&name);
}
