/* Makes latches of the rings of multiplexers that GHDL leaves in their place. A bit that some choice of the selects
 * passes back to itself is a latch: it is open under any other choice, and its data is the ring without those paths. */
#include <string.h>

#include "formats/vhdl/translator.h"

enum { DEEPEST_RING = 10000 };

/* What a bit of a ring passes on. `data` is NULL if that is always the held value, and `enable` if it never is. */
typedef struct {
    const char *enable, *data;
} passed;

typedef struct {
    translator *translator;
    wire_bit held;
    hash_map visited; /* by bit: its position among the results, from 1; or 0 while it is being followed */
    VEC(passed) results;
} ring_search;

static bool is_choice(const translator *t, const ghdl_gate *gate) {
    return gate_is(gate, "$*mux*") && !t->edges[gate_input(t, gate, 0)];
}

static const ghdl_gate *choice_behind(const translator *t, wire_bit bit) {
    const ghdl_gate *gate = t->wires.at[bit.wire].driver;
    return is_choice(t, gate) ? gate : NULL;
}

/* A ring is closed by a signal, or for a port by a multiplexer that is read before it is made. */
void rings_find(translator *t) {
    t->ring_ends = (hash_map){.pool = t->pool};
    t->ring_wires = (hash_map){.pool = t->pool};
    t->ring_logic = names_new(t->pool);
    vec_each (gate, &t->module->gates) {
        bool is_signal = gate_is(gate, "$*signal") && gate_input(t, gate, 0);
        size_t end = is_signal ? 1 : is_choice(t, gate) ? gate->inputs.count : 0;
        for (size_t i = !is_signal; i < end; i++) {
            bit_vec bits = net_bits(t, gate->inputs.at[i]);
            if (is_signal && bits.count != net_width(t, gate_output(t, gate, 0))) translator_refuse(t, gate);
            for (size_t j = 0; j < bits.count; j++) {
                const ghdl_gate *source = choice_behind(t, bits.at[j]);
                if (!source || (!is_signal && source < gate)) continue;
                if (is_signal && !t->wires.at[net_bits(t, gate_output(t, gate, 0)).at[j].wire].is_named) continue;
                uint32_t *last = map_at(&t->ring_ends, bit_key(bits.at[j]), 0);
                vec_push(t->pool, &t->holders, (ring_holder){is_signal ? gate : NULL, (uint32_t)j, *last});
                *last = (uint32_t)t->holders.count;
            }
        }
    }
}

/* The holder that this bit of a signal is of the held one; NULL if it is none. */
static const ring_holder *holder_of(const ring_search *s, wire_bit bit) {
    translator *t = s->translator;
    for (uint32_t at = *map_find(&t->ring_ends, bit_key(s->held)); at; at = t->holders.at[at - 1].next) {
        const ring_holder *own = &t->holders.at[at - 1];
        if (own->signal && bit_is(net_bits(t, gate_output(t, own->signal, 0)).at[own->index], bit)) return own;
    }
    return NULL;
}

static const char *bit_expression(const translator *t, wire_bit bit) {
    return bits_expression(t, (bit_vec){&bit, 1, 1});
}

static wire_bit operand(translator *t, const ghdl_gate *gate, size_t position, size_t index) {
    bit_vec bits = net_bits(t, gate_input(t, gate, position));
    if (index >= bits.count) translator_refuse(t, gate);
    return bits.at[index];
}

/* Whether the held value can come to the output of this multiplexer. Those on the way stay marked with 1. */
static bool comes_back(ring_search *s, wire_bit output, size_t depth, const ring_holder **holder) {
    translator *t = s->translator;
    const ghdl_gate *gate = choice_behind(t, output);
    const uint32_t *known = map_find(&s->visited, bit_key(output));
    if (!gate || known || depth > DEEPEST_RING) return known && *known;
    map_at(&s->visited, bit_key(output), 0);
    bool found = false;
    for (size_t i = 1; i < gate->inputs.count; i++) {
        wire_bit bit = operand(t, gate, i, output.index);
        const ring_holder *own = t->wires.at[bit.wire].is_named ? holder_of(s, bit) : NULL;
        if (own) *holder = own;
        found |= own || bit_is(bit, s->held) || comes_back(s, bit, depth + 1, holder);
    }
    *map_find(&s->visited, bit_key(output)) = found;
    return found;
}

/* The bits of a vector share their enable's gates. */
static const char *shared_wire(translator *t, const char *expression) {
    uint32_t *wire = map_at(&t->ring_wires, names_add(t->ring_logic, expression), 0);
    if (!*wire) {
        *wire = hidden_wire(t, "wire", 1).at->wire;
        put_statement(t, "assign %s = %s;", t->wires.at[*wire].name, expression);
    }
    return t->wires.at[*wire].name;
}

static const char *either(translator *t, const char *select, const char *high, const char *low) {
    return strcmp(high, low) == 0 ? high : shared_wire(t, pool_printf(t->pool, "%s ? %s : %s", select, high, low));
}

static passed chosen(translator *t, wire_bit select, passed high, passed low) {
    const char *condition = bit_expression(t, select);
    passed result = {.data = high.data ? high.data : low.data};
    if (high.data && low.data) result.data = either(t, condition, high.data, low.data);
    if (high.enable || low.enable)
        result.enable = either(t, condition, high.enable ? high.enable : "1'b1", low.enable ? low.enable : "1'b1");
    return result;
}

static passed through(ring_search *s, wire_bit output);

static passed through_pin(ring_search *s, const ghdl_gate *gate, size_t position, size_t index) {
    wire_bit bit = operand(s->translator, gate, position, index);
    if (bit_is(bit, s->held) || holder_of(s, bit)) return (passed){"1'b0", NULL};
    const uint32_t *mark = map_find(&s->visited, bit_key(bit));
    return mark && *mark ? through(s, bit) : (passed){NULL, bit_expression(s->translator, bit)};
}

static passed through(ring_search *s, wire_bit output) {
    translator *t = s->translator;
    uint32_t *mark = map_find(&s->visited, bit_key(output));
    if (*mark > 1 && s->results.at) return s->results.at[*mark - 2];
    *mark = 0;
    const ghdl_gate *gate = choice_behind(t, output);
    passed result = through_pin(s, gate, 1, output.index);
    if (gate_is(gate, "$mux4")) {
        passed low = chosen(t, operand(t, gate, 0, 0), through_pin(s, gate, 2, output.index), result);
        result = through_pin(s, gate, 3, output.index);
        result = chosen(t, operand(t, gate, 0, 0), through_pin(s, gate, 4, output.index), result);
        result = chosen(t, operand(t, gate, 0, 1), result, low);
    } else {
        for (size_t i = 2; i < gate->inputs.count; i++)
            result = chosen(t, operand(t, gate, 0, i - 2), through_pin(s, gate, i, output.index), result);
    }
    vec_push(s->visited.pool, &s->results, result);
    *mark = (uint32_t)s->results.count + 1;
    return result;
}

/* False if the bit is in no ring. */
static bool put_latch(translator *t, wire_bit bit) {
    if (!map_find(&t->ring_ends, bit_key(bit))) return false;
    ring_search s = {t, bit, .visited.pool = pool_new(t->pool)};
    const ring_holder *holder = NULL;
    bool is_latch = comes_back(&s, bit, 0, &holder);
    passed ring = is_latch ? through(&s, bit) : (passed){0};
    pool_free(s.visited.pool);
    if (!is_latch) return false;
    const char *q = bits_expression(t, hidden_wire(t, "reg", 1));
    wire_bit start = {0, 'x'};
    if (holder && gate_is(holder->signal, "$isignal")) start = operand(t, holder->signal, 1, holder->index);
    bool has_start = bits_are((bit_vec){&start, 1, 1}, "01");
    if (!ring.data) {
        put_statement(t, "assign %s = 1'b%c;", bit_expression(t, bit), has_start ? (char)start.index : 'x');
        return true;
    }
    if (has_start) put_statement(t, "initial %s = 1'b%c;", q, (char)start.index);
    put_statement(t, "always @* if (%s) %s <= %s; assign %s = %s;", ring.enable ? ring.enable : "1'b1", q, ring.data,
                  bit_expression(t, bit), q);
    return true;
}

bool rings_put_latches(translator *t, const ghdl_gate *gate) {
    if (!is_choice(t, gate)) return false;
    uint32_t output = gate_output(t, gate, 0);
    bit_vec own = net_bits(t, output);
    u32_vec plain = {0};
    for (uint32_t i = 0; i < own.count; i++)
        if (!put_latch(t, own.at[i])) vec_push(t->pool, &plain, i);
    if (plain.count == own.count) return false;
    if (!plain.count) return true;
    bit_vec whole = t->nets[output] = hidden_wire(t, "wire", (uint32_t)own.count);
    put_operator(t, gate);
    t->nets[output] = own;
    vec_each (i, &plain)
        put_statement(t, "assign %s = %s;", bit_expression(t, own.at[*i]), bit_expression(t, whole.at[*i]));
    return true;
}
