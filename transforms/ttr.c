/* Triple time redundancy: the core computes each source cycle three times, and each cell votes on the three results. */
#include "transforms/wrapper.h"

static const char *const controller_names[COPIES] = {"ctl0", "ctl1", "ctl2"};

/* A counter modulo 3 under TMR. Returns each copy's `fetch`, which is 1 in the first of the three cycles. */
static triple add_controller(wrapper *w) {
    triple a, b, idle, fetch;
    for (size_t j = 0; j < COPIES; j++) {
        const char *copy = controller_names[j];
        a.at[j] = add_cell(w, copy, "a", false);
        b.at[j] = add_cell(w, copy, "b", false);
        w->block = names_add(w->added->names, copy);
        node_id busy = add_gate(w, copy, "busy", NODE_OR, a.at[j], b.at[j]);
        idle.at[j] = add_gate(w, copy, "idle", NODE_NOT, busy, busy);
    }
    for (size_t j = 0; j < COPIES; j++) {
        fetch.at[j] = add_voter(w, controller_names[j], "fetch", idle);
        netlist_latch(w->added, a.at[j], fetch.at[j]);
        netlist_latch(w->added, b.at[j], add_voter(w, controller_names[j], "a_vote", a));
    }
    return fetch;
}

/* Returns what the core reads; *d1 is left to latch what the core computes. */
static node_id add_memory(wrapper *w, node_id source_cell, triple fetch, node_id *d1) {
    const char *name = node_name(w->source, source_cell);
    bool start = w->source->nodes.at[source_cell].start;
    *d1 = add_cell(w, name, "d1", start);
    node_id d2 = add_cell(w, name, "d2", start), d3 = add_cell(w, name, "d3", start);
    node_id ka = add_cell(w, name, "ka", start), kb = add_cell(w, name, "kb", start);
    node_id u = add_mux(w, name, "u_mux", fetch.at[0], ka, d2), v = add_mux(w, name, "v_mux", fetch.at[1], kb, *d1);
    node_id out = add_voter(w, name, "vote", (triple){{u, v, d3}});
    netlist_latch(w->added, d2, *d1);
    netlist_latch(w->added, d3, d2);
    netlist_latch(w->added, ka, out);
    netlist_latch(w->added, kb, add_voter(w, name, "kb_vote", (triple){{u, v, d3}}));
    return out;
}

void wrap_ttr(wrapper *w) {
    const netlist *n = w->source;
    core_wires reads = core_inputs_new(w), computes;
    node_id *d1 = NEW_ARRAY(w->pool, node_id, n->cells.count);
    for (size_t i = 0; i < n->inputs.count; i++) reads.ports[i] = add_input(w, i);
    triple fetch = add_controller(w);
    for (size_t i = 0; i < n->cells.count; i++) reads.cells[i] = add_memory(w, n->cells.at[i], fetch, &d1[i]);
    wrap_core(w, 1, &reads, &computes);
    for (size_t i = 0; i < n->cells.count; i++) netlist_latch(w->added, d1[i], computes.cells[i]);
    for (size_t i = 0; i < n->outputs.count; i++) add_output(w, i, computes.ports[i]);
}
