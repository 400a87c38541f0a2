/* Unrolling on demand: a node's value in a cycle is built when it is first asked for, depth first on a stack of our
 * own. A gate that one operand decides does not ask for the other. Where fewer faults act than can reach a node, its
 * value is kept apart from the cycle's frame. */
#include "faultsem/unroller.h"

#include <string.h>

#include "base/hash.h"

enum { PAGE_NODES = 1024, POLL_INTERVAL = 1 << 16, NODE_BITS = 26, FAULT_BITS = 13 };
_Static_assert(MOST_NODES <= 1 << NODE_BITS && MOST_FAULTS < 1 << FAULT_BITS, "a key holds its fields");

typedef struct {
    node_id node;
    uint32_t cycle, faults;
} request;

typedef struct {
    uint32_t number, next; /* 0 ends the list of a node in a cycle */
    saboteur saboteur;
} forcing;

struct on_demand {
    pool *pool;
    on_demand_options given; /* `last_fault` has been spread along the wires */
    literal ***frames;       /* by cycle and page: the values with all faults */
    hash_map partial;        /* those with fewer */
    VEC(forcing) forcings;
    hash_map first_forcing, last_forcing;
    VEC(request) stack;
    size_t steps;
};

static uint64_t key_of(request r) { return ((uint64_t)r.cycle << FAULT_BITS | r.faults) << NODE_BITS | r.node; }

on_demand *on_demand_new(pool *p, on_demand_options options) {
    on_demand *u = NEW(p, on_demand);
    *u = (on_demand){p, options, .frames = NEW_ARRAY(p, literal **, options.cycles)};
    u->partial.pool = u->first_forcing.pool = u->last_forcing.pool = p;
    vec_push(p, &u->forcings, (forcing){0});
    uint32_t *last = options.last_fault;
    for (node_id id = 0; id < netlist_size(options.net); id++) {
        and_form f = and_form_of(options.net, id);
        if (last[f.a] > last[id]) last[id] = last[f.a];
        if (last[f.b] > last[id]) last[id] = last[f.b];
    }
    return u;
}

/* Lasts until the next call. */
static literal *slot_of(on_demand *u, request r) {
    if (r.faults < u->given.last_fault[r.node]) return map_at(&u->partial, key_of(r), NO_LITERAL);
    literal ***frame = &u->frames[r.cycle];
    if (!*frame) *frame = NEW_ARRAY(u->pool, literal *, netlist_size(u->given.net) / PAGE_NODES + 1);
    literal **page = &(*frame)[r.node / PAGE_NODES];
    if (!*page) *page = memset(NEW_ARRAY(u->pool, literal, PAGE_NODES), UINT8_MAX, PAGE_NODES * sizeof(literal));
    return &(*page)[r.node % PAGE_NODES];
}

/* NO_LITERAL if it is not built yet; it is then next on the stack. */
static literal demand(on_demand *u, request r) {
    literal known = *slot_of(u, r);
    if (known == NO_LITERAL) vec_push(u->pool, &u->stack, r);
    return known;
}

static literal unforced(on_demand *u, request r) {
    const node *v = &u->given.net->nodes.at[r.node];
    if (v->kind == NODE_CONSTANT) return v->start;
    if (v->kind == NODE_CELL && r.cycle) return demand(u, (request){v->a, r.cycle - 1, MOST_FAULTS});
    if (!is_gate(v) || v->unknown) return u->given.source(u->given.context, r.node, r.cycle);
    and_form f = and_form_of(u->given.net, r.node);
    request left = {f.a, r.cycle, r.faults}, right = {f.b, r.cycle, r.faults};
    if (*slot_of(u, right) == f.invert_in) return f.invert_out;
    literal a = demand(u, left), b = a == NO_LITERAL || a == f.invert_in ? a : demand(u, right);
    return b == NO_LITERAL ? b : aig_and(u->given.aig, a ^ f.invert_in, b ^ f.invert_in) ^ f.invert_out;
}

static literal sabotaged(on_demand *u, request r, literal value) {
    const uint32_t *first =
        u->given.last_fault[r.node] ? map_find(&u->first_forcing, key_of((request){r.node, r.cycle, 0})) : NULL;
    for (uint32_t i = first ? *first : 0; i && u->forcings.at[i].number < r.faults; i = u->forcings.at[i].next)
        saboteur_apply(u->given.aig, u->forcings.at[i].saboteur, &value, &value);
    return value;
}

literal on_demand_value(on_demand *u, node_id id, uint32_t cycle, uint32_t faults) {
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

void on_demand_sabotage(on_demand *u, node_id id, uint32_t cycle, uint32_t number, saboteur s) {
    uint64_t key = key_of((request){id, cycle, 0});
    uint32_t added = (uint32_t)u->forcings.count;
    vec_push(u->pool, &u->forcings, (forcing){number, 0, s});
    uint32_t *last = map_at(&u->last_forcing, key, 0);
    if (*last)
        u->forcings.at[*last].next = added;
    else
        map_at(&u->first_forcing, key, added);
    *last = added;
}
