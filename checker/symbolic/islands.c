/* Tells the redundant copies apart. Wires join nodes into islands by union-find, but never two islands that meet in
 * a voter; the islands are then coloured so that a voter's three pins differ. */
#include "checker/symbolic/islands.h"

#include "faultsem/simulator.h"

enum { MOST_FANOUT = 64, COLOURS = 32, UNCOLOURED = UINT8_MAX, SIMULATED_CYCLES = 16 };

/* A pin is PINS * voter + its number. Each island has a ring of the pins that lie in it. */
typedef struct {
    pool *pool;
    const netlist *net;
    const voter_map *voters;
    const bool *scope;
    node_id *parent;
    uint32_t *some_pin, *pin_count; /* by island */
    uint32_t *next_pin;
    hash_map rivals; /* pairs of islands that were found to meet in a voter */
} island_map;

static node_id island_of(const island_map *a, node_id id) {
    while (a->parent[id] != id) id = a->parent[id] = a->parent[a->parent[id]];
    return id;
}

static node_id island_of_pin(const island_map *a, uint32_t pin) {
    return island_of(a, a->voters->list.at[pin / PINS].pins[pin % PINS] / 2);
}

static uint32_t sibling(uint32_t pin, uint32_t distance) { return pin / PINS * PINS + (pin + distance) % PINS; }

static void add_pins(island_map *a, node_id island, uint32_t ring, uint32_t count) {
    if (!count) return;
    if (a->pin_count[island]) {
        uint32_t after = a->next_pin[ring];
        a->next_pin[ring] = a->next_pin[a->some_pin[island]];
        a->next_pin[a->some_pin[island]] = after;
    }
    a->some_pin[island] = ring;
    a->pin_count[island] += count;
}

static bool meet_in_a_voter(island_map *a, node_id small, node_id large) {
    uint64_t pair = (uint64_t)small << 32 | large;
    if (a->pin_count[small] && map_find(&a->rivals, pair)) return true;
    for (uint32_t i = 0, pin = a->some_pin[small]; i < a->pin_count[small]; i++, pin = a->next_pin[pin])
        if (island_of_pin(a, sibling(pin, 1)) == large || island_of_pin(a, sibling(pin, 2)) == large) {
            map_at(&a->rivals, pair, 0);
            return true;
        }
    return false;
}

static void join_unless_rivals(island_map *a, node_id x, node_id y) {
    x = island_of(a, x);
    y = island_of(a, y);
    node_id small = a->pin_count[x] < a->pin_count[y] ? x : y, large = x ^ y ^ small;
    if (x == y || meet_in_a_voter(a, small, large)) return;
    a->parent[small] = large;
    add_pins(a, large, a->some_pin[small], a->pin_count[small]);
}

/* The operand that a wire, numbered as the voters' entries are, comes from; NO_NODE if it joins nothing. */
static node_id joined_operand(const island_map *a, uint32_t wire) {
    const node *v = &a->net->nodes.at[wire / 2];
    if ((wire & 1) >= node_arity(v) || a->voters->entries[wire]) return NO_NODE;
    node_id operand = node_operand(v, wire & 1);
    return a->voters->exposed[operand] && (!a->scope || (a->scope[operand] && a->scope[wire / 2])) ? operand : NO_NODE;
}

/* What the copies share has many readers. Its wires come last, when the copies are whole and refuse to be joined. */
static void join_along_wires(island_map *a) {
    uint32_t wires = 2 * netlist_size(a->net);
    uint8_t *fanout = NEW_ARRAY(a->pool, uint8_t, a->net->nodes.count);
    for (uint32_t wire = 0; wire < wires; wire++) {
        node_id operand = joined_operand(a, wire);
        if (operand != NO_NODE && fanout[operand] < MOST_FANOUT) fanout[operand]++;
    }
    u32_vec by_fanout[MOST_FANOUT + 1] = {0};
    for (uint32_t wire = 0; wire < wires; wire++) {
        node_id operand = joined_operand(a, wire);
        if (operand != NO_NODE) vec_push(a->pool, &by_fanout[fanout[operand]], wire);
    }
    for (unsigned readers = 1; readers <= MOST_FANOUT; readers++)
        vec_each (wire, &by_fanout[readers]) join_unless_rivals(a, joined_operand(a, *wire), *wire / 2);
}

static bool pins_are_apart(const island_map *a, uint32_t first) {
    node_id x = island_of_pin(a, first), y = island_of_pin(a, first + 1), z = island_of_pin(a, first + 2);
    return x != y && y != z && x != z;
}

static void add_voters(island_map *a, bool doubtful) {
    for (uint32_t pin = 0; pin < PINS * a->voters->list.count; pin++) {
        const voter *v = &a->voters->list.at[pin / PINS];
        if (v->doubtful == doubtful && (!a->scope || a->scope[v->out]) && pins_are_apart(a, pin / PINS * PINS))
            add_pins(a, island_of_pin(a, pin), pin, 1);
    }
}

/* A doubtful voter with two pins in one island is ordinary logic. */
static void dissolve_false_voters(island_map *a) {
    for (uint32_t pin = 0; pin < PINS * a->voters->list.count; pin++) {
        const voter *v = &a->voters->list.at[pin / PINS];
        if (v->doubtful && !a->scope && !pins_are_apart(a, pin / PINS * PINS))
            join_unless_rivals(a, v->pins[pin % PINS] / 2, v->out);
    }
}

/* Greedily and breadth first, which finds three colours for any chain of triangles. */
static void colour_from(const island_map *a, node_id first, uint8_t *colours) {
    u32_vec queue = {0};
    vec_push(a->pool, &queue, first);
    for (size_t done = 0; done < queue.count; done++) {
        node_id island = queue.at[done];
        if (colours[island] != UNCOLOURED) continue;
        uint64_t taken = 0;
        for (uint32_t i = 0, pin = a->some_pin[island]; i < a->pin_count[island]; i++, pin = a->next_pin[pin])
            for (uint32_t distance = 1; distance < PINS; distance++) {
                node_id rival = island_of_pin(a, sibling(pin, distance));
                if (colours[rival] == UNCOLOURED)
                    vec_push(a->pool, &queue, rival);
                else
                    taken |= UINT64_C(1) << colours[rival];
            }
        colours[island] = (uint8_t)(__builtin_ctzll(~taken) % COLOURS);
    }
    pool_release(queue.at);
}

uint8_t *islands_colour(pool *p, const netlist *n, const voter_map *voters, const bool *scope) {
    pool *scratch = pool_new(p);
    size_t count = n->nodes.count;
    uint32_t pins = PINS * (uint32_t)voters->list.count;
    island_map a = {scratch,
                    n,
                    voters,
                    scope,
                    NEW_ARRAY(scratch, node_id, count),
                    NEW_ARRAY(scratch, uint32_t, count),
                    NEW_ARRAY(scratch, uint32_t, count),
                    NEW_ARRAY(scratch, uint32_t, pins),
                    {.pool = scratch}};
    uint8_t *colours = NEW_ARRAY(p, uint8_t, count);
    for (node_id id = 0; id < count; id++) a.parent[id] = id;
    for (uint32_t pin = 0; pin < pins; pin++) a.next_pin[pin] = pin;
    add_voters(&a, false);
    join_along_wires(&a);
    dissolve_false_voters(&a);
    add_voters(&a, true);
    for (node_id id = 0; id < count; id++) colours[id] = a.pin_count[id] ? UNCOLOURED : 0;
    for (node_id id = 0; id < count; id++)
        if (a.parent[id] == id && colours[id] == UNCOLOURED) colour_from(&a, id, colours);
    for (node_id id = 0; id < count; id++) colours[id] = colours[island_of(&a, id)];
    pool_free(scratch);
    return colours;
}

uint8_t *islands_colour_by_simulation(pool *p, const netlist *n) {
    pool *scratch = pool_new(p);
    simulator *s = simulator_new(scratch, n);
    rng random = {0};
    for (int cycle = 0; cycle < SIMULATED_CYCLES; cycle++) {
        for (size_t i = 0; i < n->inputs.count; i++) s->inputs[i] = lanes_biased(&random);
        simulator_evaluate(s, NULL, 0);
        simulator_latch(s, NULL);
    }
    uint32_t *keys = NEW_ARRAY(scratch, uint32_t, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        bool inverted = lane_get(&s->low[id], 0);
        lanes normalised = lanes_xor(s->low[id], lanes_all(inverted));
        keys[id] = 2 * (uint32_t)hash_bytes(&normalised, sizeof normalised) + inverted;
    }
    voter_map voters = voters_find(scratch, n, keys, &(u32_vec){0});
    uint8_t *colours = pool_copy(p, islands_colour(scratch, n, &voters, NULL), n->nodes.count, 1);
    pool_free(scratch);
    return colours;
}
