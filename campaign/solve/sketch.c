#include "campaign/solve/sketch.h"

/* Up to here a timer is a chain of cells, about which invariants are short. */
enum { LONGEST_CHAIN = 12 };

sketch sketch_like(pool *p, const netlist *original) { return (sketch){netlist_like(p, original), {.pool = p}}; }

static node_id shared_gate(sketch *k, node_kind kind, node_id a, node_id b) {
    uint32_t *found = map_at(&k->gates, ((uint64_t)a << 32 | b) << 1 | (kind == NODE_OR), NO_NODE);
    if (*found == NO_NODE) *found = netlist_add(k->net, (node){.kind = (uint8_t)kind, .a = a, .b = b});
    return *found;
}

node_id sketch_not(sketch *k, node_id a) {
    if (a <= CONSTANT_1) return !a;
    return k->net->nodes.at[a].kind == NODE_NOT ? k->net->nodes.at[a].a : shared_gate(k, NODE_NOT, a, a);
}

static node_id binary_gate(sketch *k, node_kind kind, node_id x, node_id y) {
    node_id a = x < y ? x : y, b = x < y ? y : x, deciding = kind == NODE_AND ? CONSTANT_0 : CONSTANT_1;
    const node *later = &k->net->nodes.at[b];
    if (a == deciding || b == deciding || (later->kind == NODE_NOT && later->a == a)) return deciding;
    return a <= CONSTANT_1 || a == b ? b : shared_gate(k, kind, a, b);
}

node_id sketch_and(sketch *k, node_id a, node_id b) { return binary_gate(k, NODE_AND, a, b); }

node_id sketch_or(sketch *k, node_id a, node_id b) { return binary_gate(k, NODE_OR, a, b); }

node_id sketch_xor(sketch *k, node_id a, node_id b) {
    node_id either = sketch_or(k, a, b);
    return sketch_and(k, either, sketch_not(k, sketch_and(k, a, b)));
}

node_id sketch_mux(sketch *k, node_id select, node_id if_0, node_id if_1) {
    if (if_0 == if_1) return if_0;
    node_id low = sketch_and(k, sketch_not(k, select), if_0);
    return sketch_or(k, low, sketch_and(k, select, if_1));
}

node_id sketch_maj(sketch *k, node_id a, node_id b, node_id c) {
    node_id both = sketch_and(k, b, c);
    return sketch_or(k, both, sketch_and(k, a, sketch_or(k, b, c)));
}

node_id sketch_ever(sketch *k, node_id signal) {
    if (signal <= CONSTANT_1) return signal;
    node_id before = sketch_cell(k), ever = sketch_or(k, before, signal);
    netlist_latch(k->net, before, ever);
    return ever;
}

timer timer_new(sketch *k, uint32_t cycles) {
    timer t = {netlist_size(k->net), cycles, cycles > LONGEST_CHAIN, CONSTANT_1};
    if (t.binary) t.cells = 32 - (node_id)__builtin_clz(cycles);
    for (node_id i = 0; i < t.cells; i++) sketch_cell(k);
    if (!t.binary && cycles) t.done = t.first_cell + cycles - 1;
    for (node_id i = 0; t.binary && i < t.cells; i++)
        if (cycles >> i & 1) t.done = sketch_and(k, t.done, t.first_cell + i);
    return t;
}

void timer_feed(sketch *k, const timer *t, node_id signal) {
    node_id carry = t->binary ? sketch_not(k, t->done) : CONSTANT_1;
    for (node_id cell = t->first_cell; cell < t->first_cell + t->cells; cell++) {
        netlist_latch(k->net, cell, sketch_and(k, signal, t->binary ? sketch_xor(k, cell, carry) : carry));
        carry = t->binary ? sketch_and(k, cell, carry) : cell;
    }
}

node_id sketch_after(sketch *k, node_id rising, uint32_t cycles) {
    timer t = timer_new(k, cycles);
    timer_feed(k, &t, rising);
    return sketch_and(k, rising, t.done);
}

netlist *sketch_finish(pool *p, const sketch *k, node_id *root, size_t kept_inputs) {
    const netlist *n = k->net;
    bool *live = netlist_cone(n->pool, n, root, 1);
    node_id *image = NEW_ARRAY(n->pool, node_id, n->nodes.count), count = CONSTANT_1 + 1;
    for (size_t i = 0; i < kept_inputs && i < n->inputs.count; i++) live[n->inputs.at[i]] = true;
    image[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++)
        if (live[id]) image[id] = count++;
    netlist *finished = netlist_like(p, n);
    vec_reserve(p, &finished->nodes, count);
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        node v = n->nodes.at[id];
        v.a = image[v.a];
        v.b = image[v.b];
        if (live[id]) netlist_add(finished, v);
    }
    *root = image[*root];
    return finished;
}
