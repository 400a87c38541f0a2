/* Stores the zone graph. A successor is compared with the known zones as it is, and is extrapolated only if it is new;
 * signatures spare most comparisons. */
#include "timed/zones/graph.h"

#include <string.h>

enum { VISITS_PER_POLL = 256, VISITS_PER_REPORT = 1 << 16 };

dbm *graph_scratch_zone(const zone_graph *g) { return pool_alloc(g->pool, 1, g->layout.size); }

void graph_load(const zone_graph *g, uint32_t zone, dbm *to) {
    const uint32_t *rows = graph_rows(g, zone);
    size_t words = g->rows.width;
    for (size_t i = 0; i < g->layout.clocks; i++)
        for (size_t w = 0; w < words; w += 2)
            memcpy((uint64_t *)to + i * words + w, intern_key(&g->rows, rows[i]) + w, 2 * sizeof(uint64_t));
}

static void find_rows(zone_graph *g) {
    for (size_t i = 0; i < g->layout.clocks; i++)
        g->key[i] = intern(&g->rows, (uint64_t *)g->successor + i * g->rows.width);
}

/* With the rows in `key`. */
static uint32_t add_node(zone_graph *g, zone_node node) {
    size_t clocks = g->layout.clocks;
    if (g->nodes.count == NO_ZONE) fail(g->pool, FTX_NO_MEMORY, "the search has too many zones");
    if (!g->free_zones.count) {
        vec_push(g->pool, &g->free_zones, (uint32_t)(g->zones.count / clocks));
        vec_reserve(g->pool, &g->zones, g->zones.count + clocks);
        g->zones.count += clocks;
    }
    node.zone = vec_pop(&g->free_zones);
    memcpy(g->zones.at + node.zone * clocks, g->key, clocks * sizeof *g->key);
    vec_push(g->pool, &g->nodes, node);
    g->uncovered++;
    return (uint32_t)g->nodes.count - 1;
}

static int64_t larger(int64_t a, int64_t b) { return a > b ? a : b; }

zone_graph *graph_new(pool *p, state_space *states) {
    const abstraction *a = states->a;
    int64_t period = states->period;
    size_t clocks = a->model->clocks.count;
    int64_t largest = larger(larger(a->largest, period), larger(a->measured_lower, a->measured_upper));
    zone_graph *g = NEW(p, zone_graph);
    *g = (zone_graph){.pool = p,
                      .a = a,
                      .layout = dbm_layout_for(p, clocks + (period > 0), largest),
                      .progress = period ? (timed_clock)clocks : 0};
    g->states = states;
    g->rows = (intern_table){.pool = p, .width = g->layout.row_size / sizeof(uint64_t)};
    g->ticked = (intern_table){.pool = p, .width = g->layout.clocks / 2 + 1};
    g->later = (intern_table){.pool = p, .width = 1};
    g->key = NEW_ARRAY(p, uint32_t, 2 * g->ticked.width);
    g->successor = graph_scratch_zone(g);
    g->spare = graph_scratch_zone(g);
    g->layout.zero(&g->layout, g->successor);

    if (period) g->layout.release(&g->layout, g->successor, g->progress);
    find_rows(g);
    add_node(g, (zone_node){.state = STATE_BEFORE_START, .parent = NO_NODE});
    g->uncovered = 0;
    return g;
}

bool graph_step(zone_graph *g, const dbm *from, transition t, bool tick) {
    const dbm_layout *layout = &g->layout;
    const clock_effect *effect = &g->states->labels.at[t.label].effect;
    const clock_rules *rules = states_rules(g->states, t.target);
    if (!tick) return layout->successor(layout, from, effect, rules, g->successor);
    /* The move's tests do not read the progress clock, so the tick can go first. */
    difference due = {0, g->progress, 1 - 2 * g->states->period};
    clock_effect ticking = {.tests = {&due, 1, 1}, .resets = {&(clock_reset){g->progress, 0}, 1, 1}};
    return layout->successor(layout, from, &ticking, &(clock_rules){.urgent = true}, g->spare) &&
           layout->successor(layout, g->spare, effect, rules, g->successor);
}

/* Extrapolation may lose what a zone says of a constraint on two clocks, so that is put back. */
static void extrapolate(zone_graph *g, uint32_t state) {
    const dbm_layout *layout = &g->layout;
    if (g->a->diagonals.count) memcpy(g->spare, g->successor, layout->size);
    layout->extrapolate(layout, g->successor, states_rules(g->states, state));
    vec_each (diagonal, &g->a->diagonals) {
        for (int negated = 0; negated < 2; negated++) {
            difference side = negated ? difference_negated(*diagonal) : *diagonal;
            if (layout->bound(layout, g->spare, side.plus, side.minus) <= side.bound)
                layout->constrain(layout, g->successor, side);
        }
    }
}

static uint32_t place_ticked(zone_graph *g, zone_node wanted) {
    extrapolate(g, wanted.state);
    find_rows(g);
    g->key[g->layout.clocks] = wanted.state;
    uint32_t number = intern(&g->ticked, g->key);
    if (number == g->ticked_nodes.count) vec_push(g->pool, &g->ticked_nodes, add_node(g, wanted));
    return g->ticked_nodes.at[number];
}

uint32_t graph_next_stage(const zone_graph *g, zone_node from, transition t, bool tick) {
    if (g->stages == STAGES_NONE) return 0;
    if (g->regions) {
        uint32_t own = g->regions->of[from.state];
        if (own != g->regions->of[t.target] || g->regions->marks.at[own] != all_conditions(g->a->goal)) return 0;
    }
    uint32_t stage = from.stage;
    if (g->stages == STAGES_EXACT || !stage) return stage || tick;
    size_t awaited = stage % g->a->goal->conditions.count;
    return stage + (awaited ? (g->states->labels.at[t.label].meets >> awaited & 1) != 0 : tick);
}

static cover_list *list_of(zone_graph *g, zone_node node) {
    __typeof__(g->lists) *lists = node.stage ? &g->later_lists : &g->lists;
    uint32_t number = node.stage ? intern(&g->later, &(uint64_t){(uint64_t)node.stage << 32 | node.state}) : node.state;
    while (lists->count <= number) vec_push(g->pool, lists, (cover_list){0});
    return &lists->at[number];
}

static unsigned room_logarithm(uint32_t count) { return count < 2 ? 0 : 32 - (unsigned)__builtin_clz(count - 1); }

/* Moves a list, of which `kept` items are left, to a place of the right room for one more. */
static void make_room(zone_graph *g, cover_list *list, uint32_t kept) {
    unsigned had = room_logarithm(list->count), needs = room_logarithm(kept + 1);
    if (list->count && had == needs) return;
    size_t first = g->covers.count;
    if (g->free_lists[needs].count) {
        first = vec_pop(&g->free_lists[needs]);
    } else {
        vec_reserve(g->pool, &g->covers, first + ((size_t)1 << needs));
        g->covers.count += (size_t)1 << needs;
        if (g->covers.count > UINT32_MAX) fail(g->pool, FTX_NO_MEMORY, "the search has too many zones");
    }
    if (kept) memcpy(g->covers.at + first, g->covers.at + list->first, kept * sizeof(cover));
    if (list->count) vec_push(g->pool, &g->free_lists[had], list->first);
    list->first = (uint32_t)first;
}

static uint32_t add_cover(zone_graph *g, cover_list *list, zone_node wanted) {
    const dbm_layout *layout = &g->layout;
    extrapolate(g, wanted.state);
    dbm_signature signature = layout->signature(layout, g->successor);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < list->count; i++) {
        cover c = g->covers.at[list->first + i];
        if (dbm_may_include(signature, c.signature) &&
            layout->includes(layout, g->successor, g->rows.keys.at, graph_rows(g, c.zone))) {
            vec_push(g->pool, &g->free_zones, c.zone);
            g->nodes.at[c.node].zone = NO_ZONE;
            g->uncovered--;
            if (c.node < g->oldest_covered) g->oldest_covered = c.node;
        } else {
            g->covers.at[list->first + kept++] = c;
        }
    }
    make_room(g, list, kept);
    find_rows(g);
    uint32_t node = add_node(g, wanted);
    g->covers.at[list->first + kept] = (cover){signature, g->nodes.at[node].zone, node};
    list->count = kept + 1;
    return node;
}

uint32_t graph_place(zone_graph *g, zone_node wanted) {
    g->oldest_covered = NO_NODE;
    if (g->progress && !wanted.stage) g->layout.release(&g->layout, g->successor, g->progress);
    if (g->stages == STAGES_EXACT && wanted.stage) return place_ticked(g, wanted);
    const dbm_layout *layout = &g->layout;
    cover_list *list = list_of(g, wanted);
    dbm_signature signature = list->count > 1 ? layout->signature(layout, g->successor) : (dbm_signature){0};
    for (uint32_t i = list->count; i--;) {
        const cover *c = &g->covers.at[list->first + i];
        if (dbm_may_include(c->signature, signature) &&
            layout->is_within(layout, g->successor, g->rows.keys.at, graph_rows(g, c->zone)))
            return c->node;
    }
    return add_cover(g, list, wanted);
}

zone_path graph_path_to(const zone_graph *g, uint32_t node) {
    zone_path path = {0};
    for (uint32_t at = node; at != ROOT_NODE; at = g->nodes.at[at].parent) path.count++;
    path.at = NEW_ARRAY(g->pool, path_step, path.capacity = path.count + 1);
    for (size_t i = path.count; i--; node = g->nodes.at[node].parent)
        path.at[i] = (path_step){g->nodes.at[g->nodes.at[node].parent].state, g->nodes.at[node].via};
    return path;
}

void graph_poll(const zone_graph *g, uint32_t visited) {
    if (visited % VISITS_PER_POLL == 0) pool_poll(g->pool);
    if (visited % VISITS_PER_REPORT == VISITS_PER_REPORT - 1)
        report_progress(g->pool, "%zu zones stored", g->uncovered);
}
