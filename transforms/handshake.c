/* Gives time redundancy the source's own ports, with `ready` and `valid`. A ring of phases, each under TMR, tells when
 * to take the inputs and when a result is due. Each input is then held three times and voted, and each output is voted
 * into a register. All of it is threefold up to the voter before a port. */
#include "transforms/handshake.h"

#include <string.h>

#include "netlist/bus.h"
#include "netlist/resets.h"

enum { MOST_PHASES = 3 };

struct handshake {
    wrapper *wrapper;
    triple first, due;    /* phases */
    triple passing;       /* the ports are read: in the first phase, and during a reset */
    node_id ready, valid; /* drivers of the two ports */
    node_id *results;     /* for each output of the source: its register */
    triple *earlier;      /* under TTR: its values of one and two cycles before */
};

static const char *role_of(const wrapper *w, const char *role, size_t copy) {
    return pool_printf(w->pool, "%s%zu", role, copy);
}

static void leave_unprotected(wrapper *w, node_id first) {
    for (node_id id = first; id < netlist_size(w->added); id++)
        if (w->added->nodes.at[id].site) vec_push(w->pool, &w->unprotected, node_name(w->added, id));
}

static node_id add_last_voter(wrapper *w, const char *owner, const char *role, triple votes) {
    node_id first = netlist_size(w->added), voter = add_voter(w, owner, role, votes);
    leave_unprotected(w, first);
    return voter;
}

static node_id add_last_cell(wrapper *w, const char *owner, const char *role) {
    node_id cell = add_cell(w, owner, role, false);
    leave_unprotected(w, cell);
    return cell;
}

static triple add_cells(wrapper *w, const char *owner, const char *role, bool start) {
    triple cells;
    for (size_t j = 0; j < COPIES; j++) cells.at[j] = add_cell(w, owner, role_of(w, role, j), start);
    return cells;
}

static triple add_voters(wrapper *w, const char *role, triple votes) {
    triple voted;
    for (size_t j = 0; j < COPIES; j++) voted.at[j] = add_voter(w, "wrap", role_of(w, role, j), votes);
    return voted;
}

static triple add_gates(wrapper *w, const char *role, node_kind kind, triple a, triple b) {
    triple made;
    for (size_t j = 0; j < COPIES; j++) {
        w->block = role_name(w, "wrap", role_of(w, role, j));
        made.at[j] = add_gate(w, names_text(w->added->names, w->block), "gate", kind, a.at[j], b.at[j]);
    }
    return made;
}

static void latch_all(wrapper *w, triple cells, triple next) {
    for (size_t j = 0; j < COPIES; j++) netlist_latch(w->added, cells.at[j], next.at[j]);
}

static void add_phases(handshake *h) {
    wrapper *w = h->wrapper;
    const scheme_facts *facts = &schemes[w->scheme];
    triple cells[MOST_PHASES] = {0}, phases[MOST_PHASES] = {0};
    for (size_t i = 0; i < facts->period; i++) {
        cells[i] = add_cells(w, "wrap", pool_printf(w->pool, "phase%zu_", i), i == 0);
        phases[i] = add_voters(w, pool_printf(w->pool, "phase%zu_vote", i), cells[i]);
    }
    for (size_t i = 0; i < facts->period; i++) latch_all(w, cells[(i + 1) % facts->period], phases[i]);
    h->first = phases[0];
    h->due = phases[facts->period - 1];
    if (facts->latency < facts->period) return;
    /* The first period has no result yet. */
    triple warm = add_cells(w, "wrap", "warm", false), is_warm = add_voters(w, "warm_vote", warm);
    latch_all(w, warm, add_gates(w, "warming", NODE_OR, is_warm, h->due));
    h->due = add_gates(w, "due", NODE_AND, is_warm, h->due);
}

/* During a reset the core reads the ports in every cycle, but no result is owed, so `ready` stays 0. */
static void add_ready(handshake *h) {
    wrapper *w = h->wrapper;
    triple offering = h->passing = h->first;
    vec_each (reset, &w->source->resets) {
        node_id own = w->reset_ports[reset - w->source->resets.at];
        triple plain = {{own, own, own}}, inverted = add_gates(w, "not_reset", NODE_NOT, plain, plain);
        h->passing = add_gates(w, "passing", NODE_OR, h->passing, reset->level ? plain : inverted);
        offering = add_gates(w, "offering", NODE_AND, offering, reset->level ? inverted : plain);
    }
    h->ready = add_last_voter(w, "wrap", "ready_vote", offering);
    h->valid = add_last_cell(w, "wrap", "valid");
    netlist_latch(w->added, h->valid, add_last_voter(w, "wrap", "valid_vote", h->due));
}

/* TTR masks a glitch on an input, and DTR does not. */
static node_id hold_input(handshake *h, const char *name, node_id own) {
    wrapper *w = h->wrapper;
    triple held = add_cells(w, name, "held", false), values;
    for (size_t j = 0; j < COPIES; j++)
        values.at[j] = add_mux(w, name, role_of(w, "held_mux", j), h->passing.at[j], held.at[j], own);
    latch_all(w, held, values);
    return (w->scheme == SCHEME_TTR ? add_voter : add_last_voter)(w, name, "in_vote", values);
}

handshake *handshake_begin(wrapper *w, node_id *inputs) {
    const netlist *n = w->source;
    if (!w->options->handshake) return NULL;
    vec_each (declared, &n->declared)
        if (declared->is_pad)
            fail_at(w->pool, NOWHERE, "--wrap cannot register the pad '%s'; harden the logic behind it",
                    declared->name);
    handshake *h = NEW(w->pool, handshake);
    *h = (handshake){w, .results = NEW_ARRAY(w->pool, node_id, n->outputs.count),
                     .earlier = NEW_ARRAY(w->pool, triple, n->outputs.count)};
    add_phases(h);
    add_ready(h);
    for (size_t i = 0; i < n->inputs.count; i++)
        if (!netlist_reset_at(n, n->inputs.at[i])) inputs[i] = hold_input(h, node_name(n, n->inputs.at[i]), inputs[i]);
    for (size_t i = 0; i < n->outputs.count; i++) {
        h->results[i] = add_last_cell(w, output_name(n, i), "result");
        for (size_t j = 1; j < COPIES && w->scheme == SCHEME_TTR; j++)
            h->earlier[i].at[j] = add_cell(w, output_name(n, i), role_of(w, "earlier", j), false);
    }
    return h;
}

void handshake_vote(handshake *h, size_t output, triple samples) {
    wrapper *w = h->wrapper;
    const char *name = output_name(w->source, output);
    for (size_t j = 0; j < COPIES; j++)
        samples.at[j] = add_mux(w, name, role_of(w, "result_mux", j), h->due.at[j], h->results[output], samples.at[j]);
    netlist_latch(w->added, h->results[output], add_last_voter(w, name, "result_vote", samples));
    add_output(w, output, h->results[output]);
}

void handshake_vote_in_time(handshake *h, size_t output, node_id computed) {
    triple samples = h->earlier[output];
    samples.at[0] = computed;
    for (size_t j = 1; j < COPIES; j++) netlist_latch(h->wrapper->added, samples.at[j], samples.at[j - 1]);
    handshake_vote(h, output, samples);
}

static name_id new_port(wrapper *w, const char *wish) {
    const char *name = wish;
    while (source_has_port(w, name)) name = pool_printf(w->pool, "%s_%s", schemes[w->scheme].name, name);
    if (name != wish) warn_at(w->pool, NOWHERE, "the source has a port '%s', so the new one is '%s'", wish, name);
    return names_add(w->added->names, name);
}

void handshake_end(handshake *h) {
    if (!h) return;
    wrapper *w = h->wrapper;
    uint32_t names[] = {new_port(w, "ready"), new_port(w, "valid")}, nodes[] = {h->ready, h->valid};
    w->extra_names = bus_of_labels(w->pool, &w->result->buses, names, COUNT_OF(names));
    w->extra_nodes = bus_of_labels(w->pool, &w->result->buses, nodes, COUNT_OF(nodes));
}
