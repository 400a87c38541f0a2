/* Triple time redundancy: the core computes each source cycle three times, and each cell votes on the three results. */
#include "transforms/handshake.h"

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

/* Returns what the core reads. The three results are left to latch. */
static node_id read_cell(wrapper *w, size_t i, triple fetch, triple *results) {
    const char *name = node_name(w->source, w->source->cells.at[i]);
    node_id d1 = add_copy(w, i, "d1"), d2 = add_copy(w, i, "d2"), d3 = add_copy(w, i, "d3");
    node_id ka = add_copy(w, i, "ka"), kb = add_copy(w, i, "kb");
    *results = (triple){{d1, d2, d3}};
    node_id u = add_mux(w, name, "u_mux", fetch.at[0], ka, d2), v = add_mux(w, name, "v_mux", fetch.at[1], kb, d1);
    node_id out = add_voter(w, name, "vote", (triple){{u, v, d3}});
    netlist_latch(w->added, ka, out);
    netlist_latch(w->added, kb, add_voter(w, name, "kb_vote", (triple){{u, v, d3}}));
    return out;
}

static void write_cell(wrapper *w, size_t i, triple d, node_id next) {
    netlist_latch(w->added, d.at[0], next);
    netlist_latch(w->added, d.at[1], add_reset_mux(w, i, "d2_reset", d.at[0], next));
    netlist_latch(w->added, d.at[2], add_reset_mux(w, i, "d3_reset", d.at[1], next));
}

void wrap_ttr(wrapper *w) {
    const netlist *n = w->source;
    core_wires reads = core_inputs_new(w), computes;
    triple *results = NEW_ARRAY(w->pool, triple, n->cells.count);
    for (size_t i = 0; i < n->inputs.count; i++) reads.ports[i] = add_input(w, i);
    triple fetch = add_controller(w);
    for (size_t i = 0; i < n->cells.count; i++) reads.cells[i] = read_cell(w, i, fetch, &results[i]);
    handshake *ports = handshake_begin(w, reads.ports);
    wrap_core(w, 1, &reads, &computes);
    for (size_t i = 0; i < n->cells.count; i++) write_cell(w, i, results[i], computes.cells[i]);
    for (size_t i = 0; i < n->outputs.count; i++)
        if (ports)
            handshake_vote_in_time(ports, i, computes.ports[i]);
        else
            add_output(w, i, computes.ports[i]);
    handshake_end(ports);
}
