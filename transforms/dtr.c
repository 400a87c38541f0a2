/* Double time redundancy: the core computes each source cycle twice. When the results differ, the cells roll back to a
 * checkpoint and catch up at double speed, while buffers replay the inputs and keep the outputs on time. */
#include "netlist/resets.h"
#include "transforms/handshake.h"

enum { STATE_BITS = 3, STATES = 7, INITIAL_STATE = 6 };
enum { SAVE, ROLLBACK, REPLAY, SUBST, SIGNALS };

static const char *const controller_names[COPIES] = {"ctl0", "ctl1", "ctl2"};
static const char *const signal_names[SIGNALS] = {"save", "rollback", "replay", "subst"};

typedef struct {
    triple f; /* left to latch `fail` */
    node_id signals[SIGNALS];
    handshake *ports; /* may be NULL */
} controller;

typedef struct {
    node_id d1, d2, r1, r2;
} memory;

typedef struct {
    node_id p1, p2, o1, o2, o3;
} output_buffer;

/* Every state has an AND of its own, so that a glitch on f goes nowhere outside state 1. */
static void decode(wrapper *w, const char *copy, const triple *bits, node_id *in_state) {
    node_id literals[STATE_BITS][2];
    for (size_t b = 0; b < STATE_BITS; b++)
        literals[b][1] = add_voter(w, copy, pool_printf(w->pool, "bit%zu_vote", b), bits[b]);
    w->block = names_add(w->added->names, copy);
    for (size_t b = 0; b < STATE_BITS; b++)
        literals[b][0] =
            add_gate(w, copy, pool_printf(w->pool, "not_bit%zu", b), NODE_NOT, literals[b][1], literals[b][1]);
    for (unsigned s = 0; s < STATES; s++) {
        node_id high = add_gate(w, copy, pool_printf(w->pool, "s%u_high", s), NODE_AND, literals[2][s >> 2],
                                literals[1][s >> 1 & 1]);
        in_state[s] = add_gate(w, copy, pool_printf(w->pool, "s%u", s), NODE_AND, high, literals[0][s & 1]);
    }
}

static void add_controller_copy(wrapper *w, size_t j, const triple *bits, node_id f, triple *signals) {
    const char *copy = controller_names[j];
    node_id s[STATES];
    decode(w, copy, bits, s);
    node_id alarm = add_gate(w, copy, "alarm", NODE_AND, s[1], f);
    signals[SAVE].at[j] = add_gate(w, copy, "save", NODE_OR, s[1], s[5]);
    signals[REPLAY].at[j] = add_gate(w, copy, "replay", NODE_OR, alarm, s[2]);
    signals[SUBST].at[j] = add_gate(w, copy, "subst", NODE_OR, signals[REPLAY].at[j], s[3]);
    signals[ROLLBACK].at[j] = add_gate(w, copy, "rollback", NODE_OR, signals[SUBST].at[j], s[4]);
    node_id s34 = add_gate(w, copy, "s3_s4", NODE_OR, s[3], s[4]);
    netlist_latch(w->added, bits[2].at[j], add_gate(w, copy, "bit2_next", NODE_OR, s34, s[6]));
    netlist_latch(w->added, bits[1].at[j], signals[REPLAY].at[j]);
    node_id s02 = add_gate(w, copy, "s0_s2", NODE_OR, s[0], s[2]);
    node_id s024 = add_gate(w, copy, "s0_s2_s4", NODE_OR, s02, s[4]);
    netlist_latch(w->added, bits[0].at[j], add_gate(w, copy, "bit0_next", NODE_OR, s024, s[6]));
}

static controller add_controller(wrapper *w) {
    controller c = {0};
    triple bits[STATE_BITS], signals[SIGNALS];
    for (size_t j = 0; j < COPIES; j++) {
        c.f.at[j] = add_cell(w, controller_names[j], "f", false);
        /* Copies of a register that nothing has set are equal, but a simulator compares x with x. */
        vec_last(&w->roles).ignores_x = true;
        for (size_t b = 0; b < STATE_BITS; b++)
            bits[b].at[j] = add_cell(w, controller_names[j], pool_printf(w->pool, "bit%zu", b), INITIAL_STATE >> b & 1);
    }
    for (size_t j = 0; j < COPIES; j++) add_controller_copy(w, j, bits, c.f.at[j], signals);
    for (size_t i = 0; i < SIGNALS; i++) c.signals[i] = add_voter(w, "ctl", signal_names[i], signals[i]);
    return c;
}

static node_id add_follower(wrapper *w, const char *owner, const char *role, bool start, node_id next) {
    node_id cell = add_cell(w, owner, role, start);
    netlist_latch(w->added, cell, next);
    return cell;
}

/* A reset may find the controller in any state, and its first cycle must read the ports all the same. */
static node_id replay_unless_reset(wrapper *w, node_id replay) {
    w->block = role_name(w, "ctl", "may_replay");
    vec_each (reset, &w->source->resets) {
        node_id inactive = w->reset_ports[reset - w->source->resets.at];
        if (reset->level) inactive = add_gate(w, "ctl.may_replay", "no_reset", NODE_NOT, inactive, inactive);
        replay = add_gate(w, "ctl.may_replay", "and", NODE_AND, replay, inactive);
    }
    return replay;
}

static node_id buffer_input(wrapper *w, node_id replay, size_t i, node_id x) {
    const char *name = node_name(w->source, w->source->inputs.at[i]);
    node_id b2 = add_follower(w, name, "b2", false, add_follower(w, name, "b1", false, x));
    return add_mux(w, name, "replay_mux", replay, x, b2);
}

static void read_inputs(wrapper *w, controller *c, node_id *reads) {
    size_t count = w->source->inputs.count;
    for (size_t i = 0; i < count; i++) reads[i] = add_input(w, i);
    c->ports = handshake_begin(w, reads);
    node_id replay = w->source->resets.count ? replay_unless_reset(w, c->signals[REPLAY]) : c->signals[REPLAY];
    for (size_t i = 0; i < count; i++)
        if (!netlist_reset_at(w->source, w->source->inputs.at[i])) reads[i] = buffer_input(w, replay, i, reads[i]);
}

static node_id read_cell(wrapper *w, const controller *c, size_t i, memory *m) {
    const char *name = node_name(w->source, w->source->cells.at[i]);
    m->d1 = add_copy(w, i, "d1");
    m->d2 = add_copy(w, i, "d2");
    m->r1 = add_copy(w, i, "r1");
    m->r2 = add_copy(w, i, "r2");
    node_id restored = add_mux(w, name, "restore_mux", c->signals[SAVE], m->d1, m->r2);
    return add_mux(w, name, "rollback_mux", c->signals[ROLLBACK], m->d2, restored);
}

/* Returns the mismatch. */
static node_id write_cell(wrapper *w, const controller *c, size_t i, memory m, node_id next) {
    const char *name = node_name(w->source, w->source->cells.at[i]);
    node_id r1 = add_mux(w, name, "r1_mux", c->signals[SAVE], m.r1, next);
    node_id r2 = add_mux(w, name, "r2_mux", c->signals[SAVE], m.r2, m.r1);
    netlist_latch(w->added, m.d1, next);
    netlist_latch(w->added, m.d2, add_reset_mux(w, i, "d2_reset", m.d1, next));
    netlist_latch(w->added, m.r1, add_reset_mux(w, i, "r1_reset", r1, next));
    netlist_latch(w->added, m.r2, add_reset_mux(w, i, "r2_reset", r2, next));
    return add_xor(w, name, "mismatch", m.d1, m.d2);
}

static output_buffer add_output_buffer(wrapper *w, const char *name) {
    output_buffer o;
    o.p1 = add_cell(w, name, "p1", false);
    o.p2 = add_follower(w, name, "p2", false, o.p1);
    o.o1 = add_cell(w, name, "o1", false);
    o.o2 = add_follower(w, name, "o2", false, o.o1);
    o.o3 = add_follower(w, name, "o3", false, o.o2);
    return o;
}

/* Returns the mismatch. */
static node_id write_output(wrapper *w, const controller *c, size_t i, output_buffer o, node_id computed) {
    static const char *const selects[COPIES] = {"select0", "select1", "select2"};
    static const char *const muxes[COPIES] = {"out_mux0", "out_mux1", "out_mux2"};
    const char *name = output_name(w->source, i);
    netlist_latch(w->added, o.p1, computed);
    netlist_latch(w->added, o.o1, computed);
    node_id fresh = add_mux(w, name, "fresh_mux", c->signals[SAVE], o.o1, computed);
    triple buffered = {{o.p2, o.o2, o.o3}}, delivered;
    for (size_t j = 0; j < COPIES; j++) {
        node_id select = add_gate(w, name, selects[j], NODE_AND, c->signals[ROLLBACK], c->signals[SUBST]);
        w->added->nodes.at[select].block = w->added->nodes.at[select].name;
        delivered.at[j] = add_mux(w, name, muxes[j], select, buffered.at[j], fresh);
    }
    if (c->ports)
        handshake_vote(c->ports, i, delivered);
    else
        add_output_triple(w, i, delivered);
    return add_xor(w, name, "out_mismatch", o.o1, o.o2);
}

void wrap_dtr(wrapper *w) {
    const netlist *n = w->source;
    size_t cells = n->cells.count, outputs = n->outputs.count;
    core_wires reads = core_inputs_new(w), computes;
    memory *memories = NEW_ARRAY(w->pool, memory, cells);
    output_buffer *buffers = NEW_ARRAY(w->pool, output_buffer, outputs);
    node_id *mismatches = NEW_ARRAY(w->pool, node_id, cells + outputs);
    controller c = add_controller(w);
    read_inputs(w, &c, reads.ports);
    for (size_t i = 0; i < cells; i++) reads.cells[i] = read_cell(w, &c, i, &memories[i]);
    for (size_t i = 0; i < outputs; i++) buffers[i] = add_output_buffer(w, output_name(n, i));
    wrap_core(w, 1, &reads, &computes);
    for (size_t i = 0; i < cells; i++) mismatches[i] = write_cell(w, &c, i, memories[i], computes.cells[i]);
    for (size_t i = 0; i < outputs; i++) mismatches[cells + i] = write_output(w, &c, i, buffers[i], computes.ports[i]);
    node_id fail = add_or_tree(w, "fail", mismatches, cells + outputs);
    for (size_t j = 0; j < COPIES; j++) netlist_latch(w->added, c.f.at[j], fail);
    handshake_end(c.ports);
}
