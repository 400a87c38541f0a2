/* Stores the zone graph. A successor is compared with the known zones as it is, and is extrapolated only if it is new;
 * signatures spare most comparisons. Where few zones recur in many states, a cache spares the successor too. */
#include "timed/zones/graph.h"

#include <string.h>

enum { CACHE_BITS = 14, VISITS_PER_POLL = 256, VISITS_PER_REPORT = 1 << 16 };

const dbm *graph_load(zone_graph *g, uint32_t zone) {
    size_t words = g->rows.width;
    for (size_t i = 0; g->loaded != zone && i < g->layout.clocks; i++)
        for (size_t w = 0; w < words; w += 2)
            memcpy((uint64_t *)g->source + i * words + w, intern_key(&g->rows, graph_rows(g, zone)[i]) + w,
                   2 * sizeof(uint64_t));
    g->loaded = zone;
    return g->source;
}

static uint32_t store_successor(zone_graph *g) {
    for (size_t i = 0; i < g->layout.clocks; i++)
        g->key[i] = intern(&g->rows, (uint64_t *)g->successor + i * g->rows.width);
    uint32_t zone = intern(&g->zones, g->key);
    if (zone == g->signatures.count) vec_push(g->pool, &g->signatures, g->layout.signature(&g->layout, g->successor));
    return zone;
}

static uint32_t add_node(zone_graph *g, zone_node node, uint32_t zone) {
    if (g->nodes.count == NO_ZONE) fail(g->pool, FTX_NO_MEMORY, "the search has too many zones");
    node.zone = zone;
    vec_push(g->pool, &g->nodes, node);
    g->uncovered++;
    return (uint32_t)g->nodes.count - 1;
}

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
    g->zones = (intern_table){.pool = p, .width = (g->layout.clocks + 1) / 2};
    g->ticked = (intern_table){.pool = p, .width = 1};
    g->later = (intern_table){.pool = p, .width = 1};
    g->key = NEW_ARRAY(p, uint32_t, 2 * g->zones.width);
    g->source = pool_alloc(p, 1, g->layout.size);
    g->successor = pool_alloc(p, 1, g->layout.size);
    g->spare = pool_alloc(p, 1, g->layout.size);
    g->known = period ? NULL : NEW_ARRAY(p, known_successor, 1 << CACHE_BITS);
    g->loaded = NO_ZONE;
    g->layout.zero(&g->layout, g->successor);

    if (period) g->layout.release(&g->layout, g->successor, g->progress);
    add_node(g, (zone_node){.state = STATE_BEFORE_START, .parent = NO_NODE}, store_successor(g));
    g->uncovered = 0;
    return g;
}

bool graph_step(zone_graph *g, uint32_t zone, transition t, bool tick) {
    const dbm *from = graph_load(g, zone);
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
    uint32_t zone = store_successor(g), number = intern(&g->ticked, &(uint64_t){(uint64_t)zone << 32 | wanted.state});
    if (number == g->ticked_nodes.count) vec_push(g->pool, &g->ticked_nodes, add_node(g, wanted, zone));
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

/* Ends a list, of which `kept` items are left, with a new node. */
static uint32_t append(zone_graph *g, cover_list *list, uint32_t kept, zone_node wanted, uint32_t zone) {
    make_room(g, list, kept);
    uint32_t node = add_node(g, wanted, zone);
    g->covers.at[list->first + kept] = (cover){g->signatures.at[zone], zone, node};
    list->count = kept + 1;
    return node;
}

static uint32_t add_cover(zone_graph *g, cover_list *list, zone_node wanted) {
    const dbm_layout *layout = &g->layout;
    extrapolate(g, wanted.state);
    uint32_t zone = store_successor(g), kept = 0;
    dbm_signature signature = g->signatures.at[zone];
    for (uint32_t i = 0; i < list->count; i++) {
        cover c = g->covers.at[list->first + i];
        if (dbm_may_include(signature, c.signature) &&
            layout->includes(layout, g->successor, g->rows.keys.at, graph_rows(g, c.zone))) {

            g->nodes.at[c.node].zone = NO_ZONE;
            g->uncovered--;
            if (c.node < g->oldest_covered) g->oldest_covered = c.node;
        } else {
            g->covers.at[list->first + kept++] = c;
        }
    }
    return append(g, list, kept, wanted, zone);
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

uint32_t graph_advance(zone_graph *g, uint32_t zone, transition t, zone_node wanted) {
    uint32_t rules = states_rules_number(g->states, t.target); /* never 0, as in a free entry */
    uint64_t mixed = ((uint64_t)zone << 40 ^ (uint64_t)t.label << 20 ^ rules) * UINT64_C(0x9e3779b97f4a7c15);
    known_successor *known = &g->known[mixed >> (64 - CACHE_BITS)];
    bool is_known = known->zone == zone && known->label == t.label && known->rules == rules;
    g->oldest_covered = NO_NODE;
    if (is_known) {
        if (known->result == NO_ZONE) return NO_NODE;
        cover_list *list = list_of(g, wanted);
        if (!list->count && known->extrapolated) return append(g, list, 0, wanted, known->result);
        for (uint32_t i = list->count; i--;)
            if (g->covers.at[list->first + i].zone == known->result) return g->covers.at[list->first + i].node;
    }
    size_t nodes = g->nodes.count;
    uint32_t node = graph_step(g, zone, t, false) ? graph_place(g, wanted) : NO_NODE;
    *known = (known_successor){zone, t.label, rules, node == NO_NODE ? NO_ZONE : g->nodes.at[node].zone, node == nodes};
    return node;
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
