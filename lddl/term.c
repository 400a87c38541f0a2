/* Builds buses and terms, keeps count of their size and depth, and finds the stack that a deep term needs. */
#include "lddl/term.h"

#include "base/parallel.h"

enum { SHALLOW = 500, STACK_PER_LEVEL = 1536, SPARE_STACK = 1 << 20 };

const char *const term_keywords[TERM_KINDS] = {
    [TERM_NOT] = "NOT",   [TERM_AND] = "AND", [TERM_OR] = "OR",   [TERM_ID] = "ID",     [TERM_FORK] = "FORK",
    [TERM_SWAP] = "SWAP", [TERM_LSH] = "LSH", [TERM_RSH] = "RSH", [TERM_CELL] = "cell", [TERM_LOGIC] = "logic"};

static uint32_t capped_sum(uint32_t a, uint32_t b) { return a + b < a ? UINT32_MAX : a + b; }

static uint32_t larger(uint32_t a, uint32_t b) { return a > b ? a : b; }

bus_vec buses_new(pool *p) {
    bus_vec buses = {0};
    vec_push(p, &buses, (bus){.kind = BUS_EMPTY, .size = 1});
    return buses;
}

bus_id bus_wire(pool *p, bus_vec *buses, uint32_t label) {
    vec_push(p, buses, (bus){.kind = BUS_WIRE, .left = label, .size = 1});
    return (bus_id)buses->count - 1;
}

bus_id bus_pair(pool *p, bus_vec *buses, bus_id left, bus_id right) {
    bus a = buses->at[left], b = buses->at[right];
    vec_push(p, buses, (bus){left, right, 0, larger(a.depth, b.depth) + 1, capped_sum(a.size, b.size), BUS_PAIR});
    return (bus_id)buses->count - 1;
}

bus_id bus_list(pool *p, bus_vec *buses, const bus_id *items, size_t count) {
    if (count < 2) return count ? items[0] : EMPTY_BUS;
    size_t half = (count + 1) / 2;
    bus_id left = bus_list(p, buses, items, half);
    bus_id whole = bus_pair(p, buses, left, bus_list(p, buses, items + half, count - half));
    buses->at[whole].listed = (uint32_t)count;
    return whole;
}

bus_id bus_of_labels(pool *p, bus_vec *buses, const uint32_t *labels, size_t count) {
    bus_id *wires = NEW_ARRAY(p, bus_id, count);
    for (size_t i = 0; i < count; i++) wires[i] = bus_wire(p, buses, labels[i]);
    bus_id whole = bus_list(p, buses, wires, count);
    pool_release(wires);
    return whole;
}

lddl_circuit *lddl_new(pool *p, const netlist *about) {
    lddl_circuit *c = NEW(p, lddl_circuit);
    *c = (lddl_circuit){.pool = p, .about = about, .buses = buses_new(p)};
    return c;
}

static void count_own_parts(const lddl_circuit *c, term *t) {
    uint32_t wires = capped_sum(c->buses.at[t->leaf.inputs].size, c->buses.at[t->leaf.outputs].size);
    t->gates = is_gate_term(t->kind) ? 1 : t->kind == TERM_CELL ? c->buses.at[t->leaf.inputs].size : 0;
    for (node_id id = t->leaf.first; id < t->leaf.end; id++) t->gates += t->leaf.store->nodes.at[id].site;
    bool is_gate_or_plug = term_keywords[t->kind] && !t->leaf.store;
    t->steps = t->leaf.store ? capped_sum(wires, t->leaf.end - t->leaf.first) : is_gate_or_plug;
}

term_id term_add(lddl_circuit *c, term t, const term_id *operands, size_t count) {
    t.first_operand = (uint32_t)c->operands.count;
    t.operand_count = (uint32_t)count;
    u32_append(c->pool, &c->operands, operands, count);
    count_own_parts(c, &t);
    for (size_t i = 0; i < count; i++) {
        const term *operand = &c->terms.at[operands[i]];
        t.depth = larger(t.depth, operand->depth + 1);
        t.gates = capped_sum(t.gates, operand->gates);
        t.steps = capped_sum(t.steps, capped_sum(operand->steps, 1));
    }
    place where = {c->file, t.line, t.column};
    if (t.depth > DEEPEST_NESTING)
        fail_at(c->pool, where, "the term is nested too deeply: the limit is %d levels", DEEPEST_NESTING);
    if (t.gates > MOST_GATES || t.steps > MOST_NODES)
        fail_at(c->pool, where, "the circuit is too large once it is expanded: the limit is %d %s",
                t.gates > MOST_GATES ? MOST_GATES : MOST_NODES, t.gates > MOST_GATES ? "gates" : "gates and plugs");
    vec_push(c->pool, &c->terms, t);
    return (term_id)c->terms.count - 1;
}

size_t lddl_depth(const lddl_circuit *c) {
    uint32_t terms = 0, buses = 0;
    vec_each (t, &c->terms) terms = larger(terms, t->depth);
    vec_each (b, &c->buses) buses = larger(buses, b->depth);
    return (size_t)terms + buses;
}

void with_stack_for(pool *p, size_t depth, void (*body)(pool *, void *), void *argument) {
    if (depth <= SHALLOW)
        body(p, argument);
    else
        run_with_stack(p, SPARE_STACK + depth * STACK_PER_LEVEL, body, argument);
}
