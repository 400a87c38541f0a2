/* Restores the flip-flops that GHDL 2.0 leaves out. Where a clocked process only writes `r(i) <= d`, GHDL expects a
 * memory; if r turns out to be none, each bit is left as a ring of multiplexers, with the clock's edge ANDed into their
 * selects. Such a ring holds its value but for the edge, so it is a flip-flop whose input is the ring with the edge at
 * 1. Any other use of an edge is refused. */
#include <string.h>

#include "formats/vhdl/translator.h"

static _Noreturn void refuse_edge(const translator *t, const ghdl_gate *edge) {
    fail_at(t->pool, edge->where.line ? edge->where : t->here,
            "GHDL makes no flip-flop for this clock edge, as happens to a variable or an asynchronously reset register "
            "that is written at a varying index; write it in a loop over the indices");
}

static bool is_clock_pin(const ghdl_gate *gate, size_t position) {
    return gate_is(gate, "$*dff") ? position == 0 : gate_is(gate, "$mem_*_sync") && position == 2;
}

void strobes_find(translator *t) {
    t->unclocked_bits = 0;
    for (bool grows = true; grows;) {
        grows = false;
        vec_each (gate, &t->module->gates) {
            const ghdl_gate *edge = gate_is(gate, "$???edge") ? gate : NULL;
            vec_each (input, &gate->inputs)
                if (t->edges[*input] && gate_is(gate, "$and")) edge = t->edges[*input];
            if (!edge || t->edges[gate_output(t, gate, 0)]) continue;
            t->edges[gate->outputs.at[0]] = edge;
            grows = true;
        }
    }
    vec_each (gate, &t->module->gates)
        for (size_t i = 0; i < gate->inputs.count; i++) {
            const ghdl_gate *edge = t->edges[gate->inputs.at[i]];
            if (!edge || is_clock_pin(gate, i)) continue;
            if (gate_is(gate, "$and") && edge == t->edges[gate->outputs.at[0]]) continue;
            if (!gate_is(gate, "$mux2") || i) refuse_edge(t, edge);
            t->unclocked_bits += net_width(t, gate_output(t, gate, 0));
            t->strobe = edge;
        }
}

static const ghdl_gate *strobe_of(const translator *t, const ghdl_gate *gate) {
    return gate_is(gate, "$mux2") ? t->edges[gate_input(t, gate, 0)] : NULL;
}

/* The edge of the multiplexers by which `from` holds the value of `held`; NULL if there are none. */
static const ghdl_gate *close_ring(translator *t, wire_bit from, wire_bit held) {
    const ghdl_gate *edge = strobe_of(t, t->wires.at[from.wire].driver);
    for (size_t length = 1; edge && length <= t->unclocked_bits; length++) {
        const ghdl_gate *mux = t->wires.at[from.wire].driver;
        bit_vec kept = strobe_of(t, mux) == edge ? net_bits(t, gate_input(t, mux, 1)) : (bit_vec){0};
        if (from.index >= kept.count) return NULL;
        from = kept.at[from.index];
        if (!bit_is(from, held)) continue;
        t->unclocked_bits -= length;
        return edge;
    }
    return NULL;
}

static wire_bit put_register(translator *t, const ghdl_gate *edge, const char *next, wire_bit start) {
    bit_vec stored = hidden_wire(t, "reg", 1);
    const char *q = bits_expression(t, stored);
    if (!start.wire && strchr("01", (int)start.index)) put_statement(t, "initial %s = 1'b%c;", q, (char)start.index);
    put_statement(t, "always @(%s) %s <= %s;", clock_event(t, edge), q, next);
    return stored.at[0];
}

wire_bit strobes_store(translator *t, wire_bit signal, wire_bit source, wire_bit start) {
    const ghdl_gate *edge = close_ring(t, source, signal);
    return edge ? put_register(t, edge, bits_expression(t, (bit_vec){&source, 1, 1}), start) : source;
}

bool strobes_put_lone_ring(translator *t, const ghdl_gate *gate) {
    const ghdl_gate *edge = strobe_of(t, gate);
    if (!edge) return false;
    bit_vec own = net_bits(t, gate_output(t, gate, 0)), written = net_bits(t, gate_input(t, gate, 2));
    const char *held = bits_expression(t, own);
    if (written.count != own.count || strcmp(held, net_expression(t, gate_input(t, gate, 1))) != 0) return false;
    const char *q = bits_expression(t, hidden_wire(t, "reg", (uint32_t)own.count));
    put_statement(t, "assign %s = %s; always @(%s) if (%s) %s <= %s;", held, q, clock_event(t, edge),
                  net_expression(t, gate_input(t, gate, 0)), q, bits_expression(t, written));
    t->unclocked_bits -= own.count;
    return true;
}

void strobes_require_stored(const translator *t) {
    if (t->unclocked_bits) refuse_edge(t, t->strobe);
}
