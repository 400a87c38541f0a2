/* Recognises small functions in a graph by their truth tables, since synthesis gives them many shapes. */
#include "logic/parity/window.h"

#include "logic/aig/cut.h"

void window_open(window *w, uint32_t id) {
    w->leaves[0] = id;
    w->leaf_count = 1;
    w->inner_count = 0;
}

static uint32_t position_of(const window *w, uint32_t id) {
    uint32_t position = 0;
    while (position < w->leaf_count && w->leaves[position] != id) position++;
    return position;
}

static void add_leaf(window *w, uint32_t id) {
    if (id && position_of(w, id) == w->leaf_count) w->leaves[w->leaf_count++] = id;
}

uint32_t window_next(const window *w, const aig *g) {
    uint32_t youngest = 0;
    for (const uint32_t *id = w->leaves; id < w->leaves + w->leaf_count; id++)
        if (*id > youngest && is_and(&g->vertices.at[*id])) youngest = *id;
    return w->inner_count < LARGEST_WINDOW && w->leaf_count <= WIDEST_WINDOW ? youngest : 0;
}

void window_expand(window *w, uint32_t id, literal left, literal right) {
    uint32_t position = position_of(w, id);
    w->leaves[position] = w->leaves[--w->leaf_count];
    w->inner[w->inner_count].id = id;
    w->inner[w->inner_count].left = left;
    w->inner[w->inner_count++].right = right;
    add_leaf(w, left / 2);
    add_leaf(w, right / 2);
}

uint64_t window_leaf_table(uint32_t position) { return counting_word(0, position); }

static uint64_t table_of(const window *w, const uint64_t *inner_tables, literal x) {
    uint64_t inversion = -(uint64_t)(x & 1);
    if (is_constant(x)) return inversion;
    uint32_t position = position_of(w, x / 2);
    if (position < w->leaf_count) return window_leaf_table(position) ^ inversion;
    for (position = w->inner_count - 1; w->inner[position].id != x / 2;) position--;
    return inner_tables[position] ^ inversion;
}

uint64_t window_table(const window *w) {
    uint64_t tables[LARGEST_WINDOW] = {0};
    for (uint32_t i = w->inner_count; i--;)
        tables[i] = table_of(w, tables, w->inner[i].left) & table_of(w, tables, w->inner[i].right);
    return tables[0];
}

bool window_finds_parity(window *w, const aig *g, uint32_t id, bool *is_inverted) {
    window_open(w, id);
    while ((id = window_next(w, g))) {
        window_expand(w, id, g->vertices.at[id].left, g->vertices.at[id].right);
        if (w->leaf_count > TABLE_LEAVES) continue;
        uint64_t table = window_table(w), parity = -(table & 1);
        for (uint32_t i = 0; i < w->leaf_count; i++) parity ^= window_leaf_table(i);
        *is_inverted = table & 1;
        if (parity == table) return true;
    }
    return false;
}
