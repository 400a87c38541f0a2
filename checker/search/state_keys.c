/* Tells the cells that steer a circuit from those that hold its data, and hashes states by them. */
#include "checker/search/state_keys.h"

enum { FEWEST_STEERED = 3, MOST_VIEWED_CELLS = 256 };

typedef struct {
    uint64_t toggles;
    uint32_t cell;
} ranked_cell;

static int lanes_count(lanes a) {
    int count = 0;
    for (int w = 0; w < LANE_WORDS; w++) count += __builtin_popcountll(a.word[w]);
    return count;
}

/* A cell steers if several others depend on it. Cells share lanes, so the count may be too low. */
state_views state_views_new(pool *p, const netlist *n) {
    size_t cells = n->cells.count;
    state_views v = {cells, NEW_ARRAY(p, uint64_t, cells), .control = NEW_ARRAY(p, uint64_t, cells / 64 + 1)};
    lanes *steered = NEW_ARRAY(p, lanes, n->nodes.count);
    for (size_t i = 0; i < cells; i++) lane_set(&steered[n->nodes.at[n->cells.at[i]].a], i % LANES);
    for (node_id id = netlist_size(n); id--;) {
        const node *gate = &n->nodes.at[id];
        for (unsigned pin = 0; is_gate(gate) && pin < node_arity(gate); pin++)
            steered[node_operand(gate, pin)] = lanes_or(steered[node_operand(gate, pin)], steered[id]);
    }
    for (size_t i = 0; i < cells; i++)
        v.control[i / 64] |= (uint64_t)(lanes_count(steered[n->cells.at[i]]) >= FEWEST_STEERED) << i % 64;
    pool_release(steered);
    vec_reserve(p, &v.order, cells);
    return v;
}

static int by_toggles(const void *a, const void *b) {
    const ranked_cell *x = a, *y = b;
    return x->toggles != y->toggles ? ORDER(x->toggles, y->toggles) : ORDER(x->cell, y->cell);
}

/* The cells that have never changed are in every view, and take none of its room. */
void state_views_sort(pool *p, state_views *v) {
    VEC(ranked_cell) ranked = {0};
    uint32_t still = 0;
    for (uint32_t i = 0; i < v->cells; i++) {
        if (!bit_at(v->control, i)) continue;
        vec_push(p, &ranked, (ranked_cell){v->toggles[i], i});
        still += !v->toggles[i];
    }
    vec_sort(&ranked, by_toggles);
    v->order.count = 0;
    vec_each (own, &ranked) vec_push(p, &v->order, own->cell);
    size_t moving = ranked.count - still < MOST_VIEWED_CELLS ? ranked.count - still : MOST_VIEWED_CELLS;
    for (size_t i = 0; i < VIEWS; i++) v->ends[i] = still + (uint32_t)(((i + 1) * moving + VIEWS - 1) / VIEWS);
    pool_release(ranked.at);
}

void state_keys(const state_views *v, const uint64_t *state, uint32_t keys[VIEWS]) {
    static const uint64_t odd = UINT64_C(0x9E3779B97F4A7C15);
    uint64_t hash = 0;
    for (uint32_t view = 0, i = 0; view < VIEWS; view++) {
        for (; i < v->ends[view]; i++) hash = (hash ^ hash >> 29) * odd + 1 + bit_at(state, v->order.at[i]);
        keys[view] = (uint32_t)(((hash ^ hash >> 29) * odd + view) * odd >> 32);
    }
}
