#include "properties/unrolling.h"

#include <string.h>

#include "logic/aig/words.h"

enum { PAGE_NODES = 1024, POLL_INTERVAL = 1 << 16, NODE_BITS = 26, FAULT_BITS = 13 };
_Static_assert(MOST_NODES <= 1 << NODE_BITS && MOST_FAULTS < 1 << FAULT_BITS, "a key holds its fields");

typedef struct {
    node_id node;
    uint32_t cycle, faults;
} request;

typedef struct {
    uint32_t fault, next; /* 0 ends the list of a node in a cycle */
    literal when, value;
} forcing;

struct unrolling {
    pool *pool;
    const assertion *assertion;
    const node *nodes;
    leaf_table *leaves;
    uint32_t *reach;   /* for each node, how many faults there are up to the last that reaches it within a cycle */
    literal ***frames; /* by cycle and page: the values with all faults */
    hash_map partial;  /* those with fewer */
    VEC(forcing) forcings;
    hash_map first_forcing, last_forcing;
    VEC(request) stack;
    size_t steps;
};

static uint64_t key_of(request r) { return ((uint64_t)r.cycle << FAULT_BITS | r.faults) << NODE_BITS | r.node; }

/* Marks the signals that an action may force. */
static void mark_targets(unrolling *u, hash_map *seen, const expression *t, bool in_target, uint32_t faults) {
    if ((!in_target && t->sort != SORT_ACTION) || *map_at(seen, t->id, 0) == faults) return;
    *map_at(seen, t->id, 0) = faults;
    for (uint32_t i = 0; t->kind == EXPR_SIGNAL && i < t->width; i++) u->reach[t->nodes[i]] = faults;
    for (size_t i = t->kind == EXPR_SELECT ? 2 : 0; i < (t->kind == EXPR_FORCE ? 1 : t->count); i++)
        mark_targets(u, seen, t->operands[i], in_target || t->kind == EXPR_FORCE, faults);
}

unrolling *unrolling_new(pool *p, const assertion *a, leaf_table *leaves) {
    unrolling *u = NEW(p, unrolling);
    *u = (unrolling){p, a, a->design->nodes.at, leaves, .reach = NEW_ARRAY(p, uint32_t, netlist_size(a->design))};
    u->frames = NEW_ARRAY(p, literal **, a->cycles);
    u->partial.pool = u->first_forcing.pool = u->last_forcing.pool = p;
    vec_push(p, &u->forcings, (forcing){0});
    hash_map seen = {.pool = p};
    for (uint32_t i = 0; i < a->faults.count; i++) mark_targets(u, &seen, a->faults.at[i]->operands[1], false, i + 1);
    map_clear(&seen);
    for (node_id id = 0; a->faults.count && id < netlist_size(a->design); id++) {
        const node *v = &u->nodes[id];
        if (is_gate(v) && u->reach[v->a] > u->reach[id]) u->reach[id] = u->reach[v->a];
        if (is_gate(v) && u->reach[v->b] > u->reach[id]) u->reach[id] = u->reach[v->b];
    }
    return u;
}

/* Lasts until the next call. */
static literal *slot_of(unrolling *u, request r) {
    if (r.faults < u->reach[r.node]) return map_at(&u->partial, key_of(r), NO_LITERAL);
    literal ***frame = &u->frames[r.cycle];
    if (!*frame) *frame = NEW_ARRAY(u->pool, literal *, netlist_size(u->assertion->design) / PAGE_NODES + 1);
    literal **page = &(*frame)[r.node / PAGE_NODES];
    if (!*page) *page = memset(NEW_ARRAY(u->pool, literal, PAGE_NODES), UINT8_MAX, PAGE_NODES * sizeof(literal));
    return &(*page)[r.node % PAGE_NODES];
}

/* NO_LITERAL if it is not built yet; it is then next on the stack. */
static literal demand(unrolling *u, request r) {
    literal known = *slot_of(u, r);
    if (known == NO_LITERAL) vec_push(u->pool, &u->stack, r);
    return known;
}

literal unrolling_source(unrolling *u, node_id id, uint32_t cycle) {
    if (u->nodes[id].kind == NODE_INPUT) return leaves_value(u->leaves, LEAF_INPUT, NULL, id, cycle);
    return u->assertion->from_reset ? u->nodes[id].start : leaves_value(u->leaves, LEAF_START, NULL, id, 0);
}

static literal unforced(unrolling *u, request r) {
    const node *v = &u->nodes[r.node];
    if (v->kind == NODE_CONSTANT) return v->start;
    if (v->kind == NODE_CELL && r.cycle) return demand(u, (request){v->a, r.cycle - 1, MOST_FAULTS});
    if (!is_gate(v)) return unrolling_source(u, r.node, r.cycle);

    literal inverted = v->kind == NODE_OR;
    if (v->a != v->b && *slot_of(u, (request){v->b, r.cycle, r.faults}) == inverted) return inverted;
    literal a = demand(u, (request){v->a, r.cycle, r.faults});
    if (a == NO_LITERAL) return a;
    if (v->a == v->b) return a ^ (v->kind == NODE_NOT);
    if (a == inverted) return a;
    literal b = demand(u, (request){v->b, r.cycle, r.faults});
    return b == NO_LITERAL ? b : aig_and(u->leaves->aig, a ^ inverted, b ^ inverted) ^ inverted;
}

static literal sabotaged(unrolling *u, request r, literal value) {
    const uint32_t *first =
        u->reach[r.node] ? map_find(&u->first_forcing, key_of((request){r.node, r.cycle, 0})) : NULL;
    for (uint32_t i = first ? *first : 0; i && u->forcings.at[i].fault < r.faults; i = u->forcings.at[i].next)
        value = bit_choice(u->leaves->aig, u->forcings.at[i].when, u->forcings.at[i].value, value);
    return value;
}

literal unrolling_value(unrolling *u, node_id id, uint32_t cycle, uint32_t faults) {
    request wanted = {id, cycle, faults};
    demand(u, wanted);
    while (u->stack.count) {
        if (++u->steps % POLL_INTERVAL == 0) pool_poll(u->pool);
        request top = vec_last(&u->stack);
        literal value = unforced(u, top);
        if (value == NO_LITERAL) continue;
        value = sabotaged(u, top, value);
        *slot_of(u, vec_pop(&u->stack)) = value;
    }
    return *slot_of(u, wanted);
}

void unrolling_force(unrolling *u, node_id id, uint32_t cycle, uint32_t fault, literal when, literal value) {
    uint64_t key = key_of((request){id, cycle, 0});
    uint32_t added = (uint32_t)u->forcings.count;
    vec_push(u->pool, &u->forcings, (forcing){fault, 0, when, value});
    uint32_t *last = map_at(&u->last_forcing, key, 0);
    if (*last)
        u->forcings.at[*last].next = added;
    else
        map_at(&u->first_forcing, key, added);
    *last = added;
}
