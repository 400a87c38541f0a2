/* Writes GHDL's flip-flops and memories as Verilog. */
#include <string.h>

#include "formats/vhdl/translator.h"

enum { PORT_CHAIN, PORT_ADDRESS, PORT_CLOCK, PORT_ENABLE, PORT_DATA };

typedef VEC(const ghdl_gate *) gate_vec;

typedef struct {
    const char *name;
    uint32_t width, depth;
    int32_t left, right; /* GHDL's address 0 is the word on the right */
    gate_vec ports;      /* in the order in which they act */
} memory;

const char *clock_event(translator *t, const ghdl_gate *edge) {
    bit_vec clock = net_bits(t, gate_input(t, edge, 0));
    vec_each (bit, &clock) t->wires.at[bit->wire].clock_delays |= 1;
    return pool_printf(t->pool, "%s %s", edge->type + 1, bits_expression(t, clock));
}

static const char *edge_of(translator *t, const ghdl_gate *gate, uint32_t net) {
    const ghdl_gate *edge = net_driver(t, net);
    if (!gate_is(edge, "$???edge")) translator_refuse(t, gate);
    return clock_event(t, edge);
}

/* A constant may have come through a signal. */
static bit_vec initial_value(translator *t, const ghdl_gate *gate, uint32_t net) {
    const ghdl_gate *driver = net_driver(t, net);
    if (gate_is(driver, "$*signal")) net = gate_input(t, driver, gate_is(driver, "$isignal"));
    bit_vec bits = net_bits(t, net);
    if (!bits_are(bits, "01xz")) translator_refuse(t, gate);
    bit_vec known = {0};
    vec_each (bit, &bits) vec_push(t->pool, &known, (wire_bit){0, bit->index == 'z' ? 'x' : bit->index});
    return known;
}

static void put_flip_flop(translator *t, const ghdl_gate *gate) {
    const char *q = net_expression(t, gate_output(t, gate, 0)), *d = net_expression(t, gate_input(t, gate, 1));
    const char *edge = edge_of(t, gate, gate_input(t, gate, 0));
    if (gate_is(gate, "$i*")) {
        bit_vec start = initial_value(t, gate, vec_last(&gate->inputs));
        if (!bits_are(start, "x")) put_statement(t, "initial %s = %s;", q, bits_expression(t, start));
    }
    if (!gate_is(gate, "*adff")) {
        put_statement(t, "always @(%s) %s <= %s;", edge, q, d);
        return;
    }
    uint32_t reset = gate_input(t, gate, 2);
    bool is_low = gate_is(net_driver(t, reset), "$not");
    const char *pin = net_expression(t, is_low ? gate_input(t, net_driver(t, reset), 0) : reset);
    put_statement(t, "always @(%s or %s %s) if (%s%s) %s <= %s; else %s <= %s;", edge, is_low ? "negedge" : "posedge",
                  pin, is_low ? "!" : "", pin, q, net_expression(t, gate_input(t, gate, 3)), q, d);
}

/* The ports are a ring that begins and ends at the memory. */
static gate_vec ports_of(translator *t, const ghdl_gate *gate) {
    gate_vec ports = {0};
    for (const ghdl_gate *at = net_driver(t, gate_input(t, gate, PORT_CHAIN)); at != gate;
         at = net_driver(t, gate_input(t, at, PORT_CHAIN))) {
        bool is_port = gate_is(at, "$mem_rd*") || gate_is(at, "$mem_wr_sync");
        if (!is_port || ports.count > t->module->gates.count) translator_refuse(t, at ? at : gate);
        vec_push(t->pool, &ports, at);
    }
    for (size_t i = 0; i < ports.count / 2; i++) {
        const ghdl_gate *other = ports.at[ports.count - 1 - i];
        ports.at[ports.count - 1 - i] = ports.at[i];
        ports.at[i] = other;
    }
    return ports;
}

static bool writes(const ghdl_gate *port) { return gate_is(port, "$mem_wr_sync"); }

static uint32_t data_of(const translator *t, const ghdl_gate *port) {
    return writes(port) ? gate_input(t, port, PORT_DATA) : gate_output(t, port, 1);
}

static bool is_number(bit_vec bits, uint32_t number) {
    uint64_t value = 0;
    for (size_t i = bits.count; i--;) value = value << 1 | (bits.at[i].index == '1');
    return bits.count < 64 && bits_are(bits, "01") && value == number;
}

/* The index of the source, from which GHDL has computed the address. */
static const char *index_of(translator *t, const memory *m, const ghdl_gate *port) {
    uint32_t address = gate_input(t, port, PORT_ADDRESS);
    const ghdl_gate *driver = net_driver(t, address);
    bool rises = m->left < m->right;
    if (!m->right) return net_expression(t, address);
    if (rises && gate_is(driver, "$sub") && is_number(net_bits(t, gate_input(t, driver, 0)), (uint32_t)m->right))
        return net_expression(t, gate_input(t, driver, 1));
    uint32_t width = 33 - (uint32_t)__builtin_clz((uint32_t)(rises ? m->right : m->left));
    const char *index = bits_expression(t, hidden_wire(t, "wire", width));
    put_statement(t, "assign %s = %u'd%d %c %s;", index, width, m->right, rises ? '-' : '+',
                  net_expression(t, address));
    return index;
}

/* The writes on one edge share a block, in which the later one wins. */
static void put_writes(translator *t, const memory *m) {
    const char **edges = NEW_ARRAY(t->pool, const char *, m->ports.count);
    for (size_t i = 0; i < m->ports.count; i++)
        edges[i] =
            writes(m->ports.at[i]) ? edge_of(t, m->ports.at[i], gate_input(t, m->ports.at[i], PORT_CLOCK)) : NULL;
    for (size_t i = 0; i < m->ports.count; i++) {
        const char *edge = edges[i];
        text block = {.pool = t->pool};
        for (size_t j = i; edge && j < m->ports.count; j++) {
            const ghdl_gate *port = m->ports.at[j];
            if (!edges[j] || strcmp(edges[j], edge) != 0) continue;
            text_printf(&block, "if (%s) %s[%s] <= %s; ", net_expression(t, gate_input(t, port, PORT_ENABLE)), m->name,
                        index_of(t, m, port), net_expression(t, data_of(t, port)));
            edges[j] = NULL;
        }
        if (edge) put_statement(t, "always @(%s) begin %send", edge, block.at);
    }
}

/* A variable's word is read as the writes before it in the process have left it. */
static void put_read(translator *t, const memory *m, size_t position) {
    const ghdl_gate *port = m->ports.at[position];
    const char *data = net_expression(t, data_of(t, port));
    const char *word = pool_printf(t->pool, "%s[%s]", m->name, index_of(t, m, port));
    if (gate_is(port, "$mem_rd")) {
        put_statement(t, "assign %s = %s;", data, word);
        return;
    }
    const char *edge = edge_of(t, port, gate_input(t, port, PORT_CLOCK));
    for (size_t i = 0; i < position; i++) {
        const ghdl_gate *before = m->ports.at[i];
        if (!writes(before) || strcmp(edge_of(t, before, gate_input(t, before, PORT_CLOCK)), edge) != 0) continue;
        word = pool_printf(t->pool, "%s && %s == %s ? %s : %s", net_expression(t, gate_input(t, before, PORT_ENABLE)),
                           net_expression(t, gate_input(t, before, PORT_ADDRESS)),
                           net_expression(t, gate_input(t, port, PORT_ADDRESS)), net_expression(t, data_of(t, before)),
                           word);
    }
    put_statement(t, "always @(%s) if (%s) %s <= %s;", edge, net_expression(t, gate_input(t, port, PORT_ENABLE)), data,
                  word);
}

static void put_contents(translator *t, const memory *m, const ghdl_gate *gate) {
    bit_vec all = initial_value(t, gate, gate_input(t, gate, 1));
    if (all.count != (size_t)m->width * m->depth) translator_refuse(t, gate);
    for (uint32_t i = 0; i < m->depth; i++) {
        bit_vec word = bits_slice(all, (size_t)i * m->width, m->width);
        if (!bits_are(word, "x"))
            put_statement(t, "initial %s[%ld] = %s;", m->name, m->right + (m->left < m->right ? -(long)i : (long)i),
                          bits_expression(t, word));
    }
}

static void put_memory(translator *t, const ghdl_gate *gate) {
    memory m = {.ports = ports_of(t, gate)};
    if (!m.ports.count) return;
    m.width = net_width(t, data_of(t, m.ports.at[0]));
    vec_each (port, &m.ports)
        if (!m.width || net_width(t, data_of(t, *port)) != m.width)
            fail_at(t->pool, t->here, "the ports of this memory differ in width; give each part an array of its own");
    m.depth = net_width(t, gate_output(t, gate, 0)) / m.width;
    const declaration *declared;
    const char *name = source_name(t, gate->name, &declared);
    bool is_whole = declaration_range(t->declared, declared, &m.left, &m.right) && m.left >= 0 && m.right >= 0 &&
                    (uint32_t)(m.left < m.right ? m.right - m.left : m.left - m.right) + 1 == m.depth;
    if (!is_whole) m.left = (int32_t)m.depth - 1, m.right = 0;
    m.name = new_identifier(t, name ? name : "rom");
    put_declaration(t, "reg [%u:0] %s[%d:%d];", m.width - 1, m.name, m.left, m.right);
    if (gate_is(gate, "$memory_init")) put_contents(t, &m, gate);
    put_writes(t, &m);
    for (size_t i = 0; i < m.ports.count; i++)
        if (!writes(m.ports.at[i])) put_read(t, &m, i);
}

bool put_storage(translator *t, const ghdl_gate *gate) {
    if (gate_is(gate, "$m*dff"))
        fail_at(t->pool, t->here, "a signal is assigned at two clock edges; give each edge a signal of its own");
    if (gate_is(gate, "$*dff") && net_width(t, gate_output(t, gate, 0))) put_flip_flop(t, gate);
    if (gate_is(gate, "$memory*")) put_memory(t, gate);
    return gate_is(gate, "$*dff") || gate_is(gate, "$memory*") || gate_is(gate, "$mem_*") || gate_is(gate, "$???edge");
}
