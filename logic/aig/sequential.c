/* Latches and timers on an and-inverter graph, and the way from a graph to a netlist. */
#include "logic/aig/sequential.h"

#include "logic/aig/cone.h"
#include "logic/aig/words.h"

/* Up to here a timer is a chain of latches, about which invariants are short. */
enum { LONGEST_CHAIN = 12 };

sequential sequential_new(pool *p, aig *g) { return (sequential){p, g, .latch_at = {.pool = p}}; }

literal sequential_latch(sequential *s, bool start) {
    literal state = aig_fresh(s->aig, false);
    map_at(&s->latch_at, state / 2, (uint32_t)s->latches.count);
    vec_push(s->pool, &s->latches, (latch){LITERAL_0, start});
    return state;
}

/* NULL for any other vertex. */
static latch *latch_of(const sequential *s, uint32_t id) {
    const uint32_t *position = is_and(&s->aig->vertices.at[id]) ? NULL : map_find(&s->latch_at, id);
    return position ? &s->latches.at[*position] : NULL;
}

void sequential_feed(sequential *s, literal state, literal next) {
    s->latches.at[*map_find(&s->latch_at, state / 2)].next = next;
}

literal sequential_ever(sequential *s, literal signal) {
    if (is_constant(signal)) return signal;
    literal before = sequential_latch(s, false), ever = aig_or(s->aig, before, signal);
    sequential_feed(s, before, ever);
    return ever;
}

timer timer_new(sequential *s, uint32_t cycles) {
    timer t = {2 * aig_size(s->aig), LITERAL_1, cycles, cycles > LONGEST_CHAIN};
    if (t.binary) t.latches = 32 - (uint32_t)__builtin_clz(cycles);
    for (uint32_t i = 0; i < t.latches; i++) sequential_latch(s, false);
    if (!t.binary && cycles) t.done = t.first + 2 * (cycles - 1);
    for (uint32_t i = 0; t.binary && i < t.latches; i++)
        if (cycles >> i & 1) t.done = aig_and(s->aig, t.done, t.first + 2 * i);
    return t;
}

void timer_feed(sequential *s, const timer *t, literal signal) {
    literal carry = t->binary ? t->done ^ 1 : LITERAL_1;
    for (literal bit = t->first; bit < t->first + 2 * t->latches; bit += 2) {
        sequential_feed(s, bit, aig_and(s->aig, signal, t->binary ? bit_xor(s->aig, bit, carry) : carry));
        carry = t->binary ? aig_and(s->aig, bit, carry) : bit;
    }
}

literal sequential_after(sequential *s, literal rising, uint32_t cycles) {
    timer t = timer_new(s, cycles);
    timer_feed(s, &t, rising);
    return aig_and(s->aig, rising, t.done);
}

static bool *needed_vertices(const sequential *s, const literal *roots, size_t count) {
    bool *needed = NEW_ARRAY(s->pool, bool, aig_size(s->aig));
    u32_vec todo = {0}, variables = {0};
    u32_append(s->pool, &todo, roots, count);
    while (todo.count || variables.count) {
        const latch *own = variables.count ? latch_of(s, vec_pop(&variables)) : NULL;
        if (own) vec_push(s->pool, &todo, own->next);
        cone_walk(s->pool, s->aig, &todo, needed, &variables);
    }
    return needed;
}

u32_vec sequential_needed_latches(const sequential *s, const literal *roots, size_t count) {
    bool *needed = needed_vertices(s, roots, count);
    u32_vec found = {0};
    for (uint32_t id = 1; id < aig_size(s->aig); id++)
        if (needed[id] && latch_of(s, id)) vec_push(s->pool, &found, id);
    pool_release(needed);
    return found;
}

/* `nodes` is by literal, and has one of each needed vertex's two. */
static node_id node_of(netlist *n, node_id *nodes, literal x) {
    if (x != LITERAL_0 && !nodes[x]) nodes[x] = netlist_not(n, nodes[x ^ 1]);
    return nodes[x];
}

u32_vec sequential_to_netlist(const sequential *s, netlist *into, literal *roots, size_t count, size_t kept_inputs) {
    bool *needed = needed_vertices(s, roots, count);
    node_id *nodes = NEW_ARRAY(s->pool, node_id, 2 * (size_t)aig_size(s->aig));
    nodes[LITERAL_1] = CONSTANT_1;
    u32_vec inputs = {0}, nexts = {0};
    for (literal x = 2; x < 2 * aig_size(s->aig); x += 2) {
        const vertex *v = aig_vertex(s->aig, x);
        const latch *own = latch_of(s, x / 2);
        if (!is_and(v) && !own && (needed[x / 2] || inputs.count < kept_inputs)) {
            nodes[x] = netlist_input(into, NO_NAME);
            vec_push(s->pool, &inputs, x / 2);
        } else if (!needed[x / 2]) {
            continue;
        } else if (own) {
            nodes[x] = netlist_delay(into, CONSTANT_0, own->start);
            vec_push(s->pool, &nexts, own->next);
        } else if (!nodes[v->left] && !nodes[v->right]) {
            nodes[x ^ 1] = netlist_or(into, nodes[v->left ^ 1], nodes[v->right ^ 1]); /* saves two inverters */
        } else {
            node_id left = node_of(into, nodes, v->left);
            nodes[x] = netlist_and(into, left, node_of(into, nodes, v->right));
        }
    }
    for (size_t i = 0; i < nexts.count; i++) netlist_latch(into, into->cells.at[i], node_of(into, nodes, nexts.at[i]));
    for (size_t i = 0; i < count; i++) roots[i] = node_of(into, nodes, roots[i]);
    pool_release(nodes);
    pool_release(needed);
    return inputs;
}
