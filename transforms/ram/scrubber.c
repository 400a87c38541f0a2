/* A scrubber, as logic of the source: TMR then copies it, and votes what it reads. It has a read port of its own, which
 * shows the word at its counter as that word is now. In each cycle in which the design does not write, it writes that
 * word back through the design's port, and counts on. So it never delays the design, and never writes a stale word. */
#include "transforms/ram/editor.h"

/* From any state, with any inputs and any words read. */
uint32_t longest_burst(ram_editor *e, const array *a) {
    const netlist *n = e->netlist;
    if (n->domains.count) return UINT32_MAX;
    node_id writes = edit_writes(e, a);
    literal *now = NEW_ARRAY(e->pool, literal, n->nodes.count), *before = NEW_ARRAY(e->pool, literal, n->nodes.count);
    literal is_idle[LONGEST_BURST + 1];
    for (uint32_t cycle = 0; cycle <= LONGEST_BURST; cycle++) {
        pool_poll(e->pool);
        for (node_id id = 0; id < netlist_size(n); id++) {
            const node *v = &n->nodes.at[id];
            bool is_latched = cycle && v->kind == NODE_CELL;
            now[id] = v->kind == NODE_CELL && is_replaced(e, id) ? LITERAL_0
                      : is_latched                               ? before[v->a]
                                                                 : literal_of_node(e->prover->aig, v, now);
        }
        is_idle[cycle] = now[writes] ^ 1;
        if (is_tautology(e, is_idle, cycle + 1)) return cycle;
        literal *swapped = before;
        before = now;
        now = swapped;
    }
    return UINT32_MAX;
}

/* Whether the counter is at `last`, or beyond it. */
static node_id has_reached(ram_editor *e, const u32_vec *counter, size_t last) {
    node_id reached = CONSTANT_1;
    for (size_t i = 0; i < counter->count; i++)
        reached = (last >> i & 1 ? edit_and : edit_or)(e, counter->at[i], reached);
    return reached;
}

/* Returns its next value. */
static u32_vec add_counter(ram_editor *e, const array *a, node_id steps, u32_vec *counter) {
    size_t bits = array_address_bits(a->low, a->size);
    for (size_t i = 0; i < bits; i++)
        vec_push(e->pool, counter,
                 edit_cell(e, pool_printf(e->pool, "%s.scrub_address%zu", a->name, i), a->domain, a->low >> i & 1,
                           CONSTANT_0));
    bool overflows = a->size == (size_t)1 << bits;
    node_id carry = steps,
            wraps = overflows ? CONSTANT_0 : edit_and(e, steps, has_reached(e, counter, a->low + a->size - 1));
    u32_vec next = {0};
    for (size_t i = 0; i < bits; i++) {
        vec_push(e->pool, &next, edit_mux(e, wraps, edit_xor(e, carry, counter->at[i]), a->low >> i & 1));
        netlist_latch(e->netlist, counter->at[i], next.at[i]);
        carry = edit_and(e, carry, counter->at[i]);
    }
    return next;
}

void add_scrubber(ram_editor *e, array *a) {
    /* No block RAM has an initial value for its address, so the scrubber waits for one cycle. */
    node_id is_ready = edit_cell(e, pool_printf(e->pool, "%s.scrub_ready", a->name), a->domain, false, CONSTANT_1);
    node_id scrubs = edit_and(e, is_ready, edit_not(e, edit_writes(e, a)));
    u32_vec counter = {0}, next = add_counter(e, a, scrubs, &counter);
    array_read read = {READ_BEHIND_ADDRESS_REGISTER, next, edit_inputs(e, a->width), CONSTANT_1, .domain = a->domain};
    array_write *write = a->writes.at;
    for (size_t i = 0; i < counter.count; i++)
        write->address.at[i] = edit_mux(e, scrubs, write->address.at[i], counter.at[i]);
    for (size_t i = 0; i < a->width; i++) write->data.at[i] = edit_mux(e, scrubs, write->data.at[i], read.data.at[i]);
    node_id old = NO_NODE, merged = NO_NODE;
    vec_each (enable, &write->enables) {
        if (*enable != old) merged = edit_or(e, old = *enable, scrubs);
        *enable = merged;
    }
    vec_push(e->pool, &a->reads, read);
}
