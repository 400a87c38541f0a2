/* The flip-flops and gates of a large array, which Yosys has left as one cell. Each write port has a decoder that is a
 * tree of ANDs, and each read port a tree of multiplexers. Outside the array a read is x and a write does nothing. */
#include "formats/yosys/lower_memory.h"

#include <stdlib.h>
#include <string.h>

enum { INDEX_BITS = 31, DEEPEST_ENABLE = 200 };

typedef struct {
    const net_id *address, *data;
    net_id *enables; /* equal ones are one bit */
} write_port;

static size_t number_of(const lowering *l, const char *name) { return strtoul(lower_parameter(l, name), NULL, 2); }

static char digit_of(const char *digits, size_t length, size_t position) {
    return (char)(position < length ? digits[length - 1 - position] : 'x');
}

static bool has_flag(const lowering *l, const char *name, size_t position) {
    const char *digits = lower_parameter(l, name);
    return digit_of(digits, strlen(digits), position) == '1';
}

static bit_gate *flip_flop_of(const memory *m, size_t index, size_t bit) {
    return &m->lowering->gates.at[m->first_gate + (index - m->low) * m->width + bit];
}

static void add_flip_flops(memory *m, bit_gate_kind edge, net_id clock) {
    lowering *l = m->lowering;
    const char *contents = lower_parameter(l, "INIT");
    size_t length = strlen(contents);
    m->first_gate = l->gates.count;
    for (size_t i = 0; i < m->size * m->width; i++) {
        size_t index = m->low + i / m->width;
        label own = {.name = m->width > 1 ? pool_printf(l->pool, "%s[%zu][%zu]", m->name, index, i % m->width)
                                          : pool_printf(l->pool, "%s[%zu]", m->name, index),
                     .bit = lower_gate(l, edge, clock, NO_NET),
                     .where = l->cell->where};
        char digit = digit_of(contents, length, i);
        vec_last(&l->gates).pins[1] = own.bit;
        vec_last(&l->gates).start = digit == '0' ? START_0 : digit == '1' ? START_1 : START_UNKNOWN;
        vec_push(l->pool, &l->module->labels, own);
    }
}

/* Whether any of the 2^bits indices from `first` is the array's. */
static bool has_words(const memory *m, size_t first, size_t bits) {
    return first < m->low + m->size && first + ((size_t)1 << bits) > m->low;
}

net_id memory_address_bit(const memory *m, const net_id *address, size_t position) {
    return position < m->address_bits ? address[position] : BIT_0;
}

net_id memory_is_far(const memory *m, const net_id *address) {
    word excess = {0};
    for (size_t i = m->index_bits; i < m->address_bits; i++)
        if (lower_origin(m->lowering, address[i]) != BIT_0) vec_push(m->lowering->words, &excess, address[i]);
    return lower_reduction(m->lowering, BIT_OR, excess);
}

typedef struct {
    const memory *memory;
    const net_id *address;
    size_t bit;
    const char *contents; /* of an array that nothing writes */
    size_t length;
} column;

static net_id read_words(const column *c, size_t first, size_t bits) {
    const memory *m = c->memory;
    if (!has_words(m, first, bits)) return BIT_X;
    if (!bits && !c->contents) return flip_flop_of(m, first, c->bit)->output;
    if (!bits) {
        char digit = digit_of(c->contents, c->length, (first - m->low) * m->width + c->bit);
        return digit == '0' ? BIT_0 : digit == '1' ? BIT_1 : BIT_X;
    }
    net_id select = lower_origin(m->lowering, memory_address_bit(m, c->address, --bits));
    size_t middle = first + ((size_t)1 << bits);
    if (select == BIT_0 || select == BIT_1) return read_words(c, select == BIT_1 ? middle : first, bits);
    net_id low = read_words(c, first, bits), high = read_words(c, middle, bits);
    return low == high ? low : lower_mux(m->lowering, select, low, high);
}

static void add_read_port(column c, const net_id *data) {
    lowering *l = c.memory->lowering;
    net_id far = memory_is_far(c.memory, c.address);
    for (c.bit = 0; c.bit < c.memory->width; c.bit++) {
        net_id value = read_words(&c, 0, c.memory->index_bits);
        vec_push(l->pool, &l->module->array_outputs, value);
        lower_connect(l, data[c.bit], far == BIT_0 ? value : lower_mux(l, far, value, BIT_X));
    }
}

const bit_gate *gate_behind(lowering *l, net_id bit, size_t depth) {
    uint32_t number = l->gate_of.at[lower_origin(l, bit)];
    return number && depth < DEEPEST_ENABLE ? &l->gates.at[number - 1] : NULL;
}

/* Yosys gives every bit an enable of its own, which multiplexers choose among constants. So this follows data pins
 * only, and takes two such chains for one if they are parts of the same cells. */
static bool are_alike(lowering *l, net_id a, net_id b, size_t depth) {
    if (lower_origin(l, a) == lower_origin(l, b)) return true;
    const bit_gate *x = gate_behind(l, a, depth), *y = gate_behind(l, b, depth);
    if (!x || !y || x->origin != y->origin || x->kind != y->kind || x->kind > BIT_MUX) return false;
    for (size_t i = 0; i < COUNT_OF(x->pins); i++)
        if (!are_alike(l, x->pins[i], y->pins[i], depth + 1)) return false;
    return true;
}

static bool is_never_set(lowering *l, net_id bit, size_t depth) {
    const bit_gate *gate = gate_behind(l, bit, depth);
    if (!gate) return lower_origin(l, bit) == BIT_0;
    if (gate->kind != BIT_AND && gate->kind != BIT_OR && gate->kind != BIT_MUX) return false;
    return is_never_set(l, gate->pins[0], depth + 1) &&
           (gate->kind == BIT_AND || is_never_set(l, gate->pins[1], depth + 1));
}

void memory_join_enables(const memory *m, net_id *enables) {
    for (size_t i = 0; i < m->width; i++) {
        if (is_never_set(m->lowering, enables[i], 0)) enables[i] = BIT_0;
        if (i && are_alike(m->lowering, enables[i - 1], enables[i], 0)) enables[i] = enables[i - 1];
    }
}

typedef struct {
    const memory *memory;
    const write_port *from;
    size_t first, end; /* the bits that have one enable */
    net_id inverses[INDEX_BITS + 1];
} lane;

static void write_words(const lane *own, net_id enable, size_t first, size_t bits) {
    const memory *m = own->memory;
    lowering *l = m->lowering;
    if (!has_words(m, first, bits)) return;
    for (size_t i = own->first; !bits && i < own->end; i++) {
        net_id next = lower_mux(l, enable, flip_flop_of(m, first, i)->pins[1], own->from->data[i]);
        flip_flop_of(m, first, i)->pins[1] = next;
    }
    if (!bits--) return;
    net_id select = lower_origin(l, memory_address_bit(m, own->from->address, bits));
    if (select != BIT_1) write_words(own, lower_gate(l, BIT_AND, enable, own->inverses[bits]), first, bits);
    if (select != BIT_0) write_words(own, lower_gate(l, BIT_AND, enable, select), first + ((size_t)1 << bits), bits);
}

static void add_write_port(const memory *m, const write_port *from) {
    lowering *l = m->lowering;
    lane own = {.memory = m, .from = from};
    net_id near = lower_gate(l, BIT_NOT, memory_is_far(m, from->address), NO_NET);
    for (size_t i = 0; i < m->index_bits; i++)
        own.inverses[i] = lower_gate(l, BIT_NOT, memory_address_bit(m, from->address, i), NO_NET);
    for (; own.first < m->width; own.first = own.end) {
        net_id enable = from->enables[own.first];
        while (own.end < m->width && from->enables[own.end] == enable) own.end++;
        if (enable != BIT_0) write_words(&own, lower_gate(l, BIT_AND, enable, near), 0, m->index_bits);
    }
}

/* They are the statements of one block, so the later one wins. */
static void add_write_ports(memory *m, word clocks) {
    lowering *l = m->lowering;
    word addresses = lower_pin(l, "WR_ADDR"), data = lower_pin(l, "WR_DATA"), enables = lower_pin(l, "WR_EN");
    bool rises = has_flag(l, "WR_CLK_POLARITY", 0);
    bool has_flip_flops = l->module->array_use != ARRAYS_CUT;
    if (has_flip_flops) add_flip_flops(m, rises ? BIT_RISING : BIT_FALLING, clocks.at[0]);
    for (size_t i = 0; i < clocks.count; i++) {
        if (!has_flag(l, "WR_CLK_ENABLE", i) || has_flag(l, "WR_CLK_POLARITY", i) != rises ||
            lower_origin(l, clocks.at[i]) != lower_origin(l, clocks.at[0]))
            fail_at(l->pool, l->cell->where, "the array '%s' must be written at one edge of one clock", m->name);
        write_port own = {addresses.at + i * m->address_bits, data.at + i * m->width, enables.at + i * m->width};
        memory_join_enables(m, own.enables);
        if (has_flip_flops) add_write_port(m, &own);
    }
}

/* As Yosys's reader of Verilog makes them: no port is clocked for reading, or wider than a word. */
static bool has_plain_ports(lowering *l, const memory *m) {
    size_t reads = number_of(l, "RD_PORTS"), writes = number_of(l, "WR_PORTS");
    return !strchr(lower_parameter(l, "RD_CLK_ENABLE"), '1') &&
           !strchr(lower_parameter(l, "RD_WIDE_CONTINUATION"), '1') &&
           !strchr(lower_parameter(l, "WR_WIDE_CONTINUATION"), '1') && lower_pin(l, "WR_CLK").count == writes &&
           lower_pin(l, "RD_ADDR").count == reads * m->address_bits &&
           lower_pin(l, "RD_DATA").count == reads * m->width &&
           lower_pin(l, "WR_ADDR").count == writes * m->address_bits &&
           lower_pin(l, "WR_DATA").count == writes * m->width && lower_pin(l, "WR_EN").count == writes * m->width;
}

bool lower_memory(lowering *l) {
    if (strcmp(l->cell->type, "$mem_v2") != 0) return false;
    const char *name = lower_parameter(l, "MEMID");
    memory m = {.lowering = l,
                .name = name + (*name == '\\'),
                .low = number_of(l, "OFFSET"),
                .size = number_of(l, "SIZE"),
                .width = number_of(l, "WIDTH"),
                .address_bits = number_of(l, "ABITS")};
    if (!m.width || !has_plain_ports(l, &m)) return false;
    if ((m.low + m.size) >> INDEX_BITS)
        fail_at(l->pool, l->cell->where, "the array '%s' has a negative bound, which Yosys misreads; number it from 0",
                m.name);
    while ((size_t)1 << m.index_bits < m.low + m.size) m.index_bits++;
    word clocks = lower_pin(l, "WR_CLK"), addresses = lower_pin(l, "RD_ADDR"), data = lower_pin(l, "RD_DATA");
    vec_each (pin, &l->cell->pins)
        if (is_one_of(pin->name, (const char *[]){"RD_ADDR", "WR_ADDR", "WR_DATA", "WR_EN", NULL}))
            vec_push(l->pool, &l->module->array_inputs, pin->net);
    if (clocks.count) add_write_ports(&m, clocks);
    column c = {.memory = &m, .contents = clocks.count ? NULL : lower_parameter(l, "INIT")};
    c.length = c.contents ? strlen(c.contents) : 0;
    array_use use = l->module->array_use;
    if (use != ARRAYS_LOWERED) data = lower_new_bits(l, use == ARRAYS_CUT ? 0 : data.count);
    for (size_t i = 0; i < data.count / m.width; i++) {
        c.address = addresses.at + i * m.address_bits;
        add_read_port(c, data.at + i * m.width);
    }
    if (use != ARRAYS_LOWERED)
        memory_keep_as_array(&m, has_flag(l, "WR_CLK_POLARITY", 0) ? BIT_RISING : BIT_FALLING, data);
    return use == ARRAYS_LOWERED;
}
