/* Keeps an array as one cell, for a transformation that makes a RAM of it. The cell's addresses have only the bits that
 * tell its words apart, and gates around it do what the other bits ask for. */
#include "formats/yosys/lower_memory.h"
#include "netlist/arrays.h"

typedef struct {
    const memory *memory;
    size_t address_bits;
    word read_addresses, read_data, write_addresses, write_data, write_enables;
} array_ports;

/* Yosys gives the address and the data of a write the value x in every branch that does not write. */
static net_id without_x(lowering *l, net_id bit) {
    for (size_t depth = 0;; depth++) {
        const bit_gate *gate = gate_behind(l, bit, depth);
        if (!gate || gate->kind != BIT_MUX) return bit;
        net_id if_0 = lower_origin(l, gate->pins[0]), if_1 = lower_origin(l, gate->pins[1]);
        if (if_0 != BIT_X && if_1 != BIT_X) return bit;
        bit = if_0 == BIT_X ? if_1 : if_0;
    }
}

static net_id is_at_least(const array_ports *a, const net_id *address, size_t bound) {
    net_id result = bound >> a->address_bits ? BIT_0 : BIT_1;
    for (size_t i = 0; i < a->address_bits && !(bound >> a->address_bits); i++)
        if (result != BIT_1 || bound >> i & 1)
            result = lower_gate(a->memory->lowering, bound >> i & 1 ? BIT_AND : BIT_OR,
                                memory_address_bit(a->memory, address, i), result);
    return result;
}

static net_id is_within(const array_ports *a, const net_id *address) {
    const memory *m = a->memory;
    lowering *l = m->lowering;
    net_id far = memory_is_far(m, address), is_beyond = is_at_least(a, address, m->low + m->size);
    net_id is_below_end = lower_gate(l, BIT_NOT, lower_gate(l, BIT_OR, far, is_beyond), NO_NET);
    return lower_gate(l, BIT_AND, is_below_end, is_at_least(a, address, m->low));
}

static void add_writes(array_ports *a) {
    const memory *m = a->memory;
    lowering *l = m->lowering;
    word addresses = lower_pin(l, "WR_ADDR"), enables = lower_pin(l, "WR_EN");
    a->write_data = lower_pin(l, "WR_DATA");
    vec_each (bit, &addresses) *bit = without_x(l, *bit);
    vec_each (bit, &a->write_data) *bit = without_x(l, *bit);
    for (size_t number = 0; number * m->width < enables.count; number++) {
        const net_id *address = addresses.at + number * m->address_bits;
        for (size_t i = 0; i < a->address_bits; i++)
            vec_push(l->words, &a->write_addresses, memory_address_bit(m, address, i));
        net_id *own = enables.at + number * m->width, within = is_within(a, address), enable = NO_NET;
        memory_join_enables(m, own);
        for (size_t i = 0; i < m->width; i++) {
            if (!i || own[i] != own[i - 1]) enable = own[i] == BIT_0 ? BIT_0 : lower_gate(l, BIT_AND, own[i], within);
            vec_push(l->words, &a->write_enables, enable);
        }
    }
}

static void add_reads(array_ports *a) {
    const memory *m = a->memory;
    lowering *l = m->lowering;
    word addresses = lower_pin(l, "RD_ADDR"), data = lower_pin(l, "RD_DATA");
    a->read_data = lower_new_bits(l, data.count);
    for (size_t number = 0; number * m->width < data.count; number++) {
        const net_id *address = addresses.at + number * m->address_bits;
        for (size_t i = 0; i < a->address_bits; i++)
            vec_push(l->words, &a->read_addresses, memory_address_bit(m, address, i));
        net_id far = memory_is_far(m, address);
        for (size_t i = number * m->width; i < (number + 1) * m->width; i++)
            lower_connect(l, data.at[i],
                          far == BIT_0 ? a->read_data.at[i] : lower_mux(l, far, a->read_data.at[i], BIT_X));
    }
}

static void connect(const lowering *l, cell_instance *cell, const char *name, word bits) {
    for (uint32_t i = 0; i < bits.count; i++) vec_push(l->pool, &cell->pins, (cell_pin){name, i, bits.at[i]});
}

void memory_keep_as_array(const memory *m, bit_gate_kind edge, word modelled) {
    lowering *l = m->lowering;
    array_ports a = {.memory = m, .address_bits = array_address_bits(m->low, m->size)};
    word clocks = lower_pin(l, "WR_CLK"), tick = {0};
    add_writes(&a);
    add_reads(&a);
    if (clocks.count) {
        vec_push(l->words, &tick, lower_gate(l, edge, clocks.at[0], BIT_1));
        vec_last(&l->gates).start = START_0;
    }
    cell_instance *cell = &l->module->cells.at[l->origin].cell;
    cell->type = ARRAY_TYPE;
    cell->name = m->name;
    cell->incidental = false;
    cell->pins = (__typeof__(cell->pins)){0};
    connect(l, cell, "RD_ADDR", a.read_addresses);
    connect(l, cell, "RD_DATA", a.read_data);
    connect(l, cell, "RD_MODEL", modelled);
    connect(l, cell, "TICK", tick);
    connect(l, cell, "WR_ADDR", a.write_addresses);
    connect(l, cell, "WR_DATA", a.write_data);
    connect(l, cell, "WR_EN", a.write_enables);
}
