/* Adds a primitive cell to a draft, as tables or as a flip-flop with the gates of its enable and resets. */
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "formats/cells/primitives.h"
#include "formats/draft/tristates.h"
#include "netlist/bus.h"

enum { WIDEST_LUT = 16, WIDEST_SUM = 1 << 24 };

static bool is_pin(const cell_pin *pin, const char *name, uint32_t position) {
    if (pin->position != PIN_BY_NAME) return pin->position == position && strcmp(pin->name, name) == 0;
    int32_t index = 0;
    return (strcmp(pin->name, name) == 0 || bus_has_bit(name, pin->name, &index)) && (uint32_t)index == position;
}

net_id cell_net(const cell_instance *cell, const char *pin, uint32_t position) {
    if (position < cell->pins.count && is_pin(&cell->pins.at[position], pin, position))
        return cell->pins.at[position].net;
    vec_each (own, &cell->pins)
        if (is_pin(own, pin, position)) return own->net;
    return NO_NET;
}

static net_id required_net(pool *p, const cell_instance *cell, const char *pin, uint32_t position) {
    net_id net = cell_net(cell, pin, position);
    if (!net) fail_at(p, cell->where, "the pin %s of the %s '%s' is not connected", pin, cell->type, cell->name);
    return net;
}

typedef struct {
    const char *digits;
    size_t length;
    bool x_is_1;
} bit_string;

static bit_string parameter_bits(pool *p, const cell_instance *cell, const char *name) {
    vec_each (parameter, &cell->parameters) {
        if (strcmp(parameter->name, name) != 0) continue;
        size_t length = strspn(parameter->value, "01x");
        if (parameter->is_text || parameter->value[length])
            fail_at(p, cell->where, "the parameter %s of '%s' must be binary digits", name, cell->name);
        return (bit_string){.digits = parameter->value, .length = length};
    }
    fail_at(p, cell->where, "the %s '%s' has no parameter %s (Yosys writes those to BLIF only with -param)", cell->type,
            cell->name, name);
}

static bool bit_at(bit_string bits, size_t position) {
    if (position >= bits.length) return false;
    char digit = bits.digits[bits.length - 1 - position];
    return digit == '1' || (digit == 'x' && bits.x_is_1);
}

static uint64_t low_word(bit_string bits) {
    uint64_t word = 0;
    for (unsigned i = 0; i < 64; i++) word |= (uint64_t)bit_at(bits, i) << i;
    return word;
}

static uint32_t parameter_number(pool *p, const cell_instance *cell, const char *name, uint32_t most) {
    uint64_t number = low_word(parameter_bits(p, cell, name));
    if (number > most) fail_at(p, cell->where, "the parameter %s of '%s' may be at most %u", name, cell->name, most);
    return (uint32_t)number;
}

/* A pin that is left open is 0. */
static void ice40_table(const primitive *kind, const cell_instance *cell, bit_string contents, pin_table *table) {
    truth_table operands[TABLE_PINS];
    size_t i = 0;
    for (; kind->inputs[i]; i++) {
        net_id net = cell_net(cell, kind->inputs[i], 0);
        operands[i] = net ? pin_truth[table->count] : 0;
        if (net) table->pins[table->count++] = net;
    }
    table->truth = truth_apply(low_word(contents), operands, i);
}

static bit_string lut_contents(pool *p, const primitive *kind, const cell_instance *cell) {
    return parameter_bits(p, cell, kind->kind == PRIMITIVE_LUT ? "LUT" : "LUT_INIT");
}

static bool has_unknown_rows(pool *p, const primitive *kind, const cell_instance *cell) {
    bool is_lut = kind->kind == PRIMITIVE_LUT || kind->kind == PRIMITIVE_ICE40_LUT;
    return is_lut && cell->keeps_x && strchr(lut_contents(p, kind, cell).digits, 'x');
}

bool primitive_table(pool *p, const primitive *kind, const cell_instance *cell, pin_table *table) {
    *table = (pin_table){.truth = kind->truth};
    if (has_unknown_rows(p, kind, cell)) return false;
    switch (kind->kind) {
    case PRIMITIVE_GATE:
        for (; table->count < TABLE_PINS && kind->inputs[table->count]; table->count++)
            table->pins[table->count] = required_net(p, cell, kind->inputs[table->count], 0);
        return true;
    case PRIMITIVE_ICE40_LUT: ice40_table(kind, cell, lut_contents(p, kind, cell), table); return true;
    case PRIMITIVE_LUT:
        table->count = parameter_number(p, cell, "WIDTH", WIDEST_LUT);
        if (table->count > TABLE_PINS) return false;
        for (uint32_t i = 0; i < table->count; i++) table->pins[i] = required_net(p, cell, "A", i);
        table->truth = low_word(lut_contents(p, kind, cell));
        return true;
    default: return false;
    }
}

static net_id add_table(builder *b, net_id net, truth_table truth, net_id first, net_id second, net_id third) {
    if (!net) net = builder_inner_net(b);
    builder_table(b, net, truth, (net_id[]){first, second, third}, third ? 3 : 2);
    return net;
}

/* `chosen` while the selector is at `level`. The result is `net`, or else a new one. */
static net_id select_net(builder *b, net_id net, net_id selector, bool level, net_id chosen, net_id otherwise) {
    truth_table acts = level ? pin_truth[0] : ~pin_truth[0];
    return add_table(b, net, (acts & pin_truth[1]) | (~acts & pin_truth[2]), selector, chosen, otherwise);
}

/* A tree of multiplexers over narrow tables, which has no hazard either. */
static void place_wide_lut(builder *b, net_id net, bit_string bits, size_t first_bit, const net_id *pins,
                           size_t count) {
    if (count <= TABLE_PINS) {
        bits.length -= first_bit < bits.length ? first_bit : bits.length;
        builder_table(b, net, low_word(bits), pins, count);
        return;
    }
    net_id low = builder_inner_net(b), high = builder_inner_net(b);
    place_wide_lut(b, low, bits, first_bit, pins, count - 1);
    place_wide_lut(b, high, bits, first_bit + ((size_t)1 << (count - 1)), pins, count - 1);
    select_net(b, net, pins[count - 1], true, high, low);
}

static u32_vec vector_pins(pool *p, const cell_instance *cell) {
    u32_vec pins = {0};
    for (uint32_t i = 0, width = parameter_number(p, cell, "WIDTH", WIDEST_SUM); i < width; i++)
        vec_push(p, &pins, required_net(p, cell, "A", i));
    return pins;
}

static void place_lut(pool *p, builder *b, const primitive *kind, const cell_instance *cell, bit_string contents,
                      net_id net) {
    if (kind->kind == PRIMITIVE_LUT) {
        u32_vec pins = vector_pins(p, cell);
        place_wide_lut(b, net, contents, 0, pins.at, pins.count);
        return;
    }
    pin_table table = {0};
    ice40_table(kind, cell, contents, &table);
    builder_table(b, net, table.truth, table.pins, table.count);
}

/* The LUT with 0 for each x, or else an x where the LUT with 1 for each is 1. */
static void place_unknown_rows(pool *p, builder *b, const primitive *kind, const cell_instance *cell, net_id net) {
    bit_string contents = lut_contents(p, kind, cell);
    net_id least = builder_inner_net(b), most = builder_inner_net(b), x = builder_inner_net(b);
    place_lut(p, b, kind, cell, contents, least);
    contents.x_is_1 = true;
    place_lut(p, b, kind, cell, contents, most);
    builder_constant(b, x, START_UNKNOWN);
    add_table(b, net, pin_truth[0] | (pin_truth[1] & pin_truth[2]), least, most, x);
}

static void place_keyword(pool *p, builder *b, const primitive *kind, const cell_instance *cell, net_id net) {
    u32_vec pins = {0};
    vec_each (pin, &cell->pins)
        if (pin->name[0] == 'A' && !pin->position) vec_push(p, &pins, pin->net);
    if (!pins.count) fail_at(p, cell->where, "the gate '%s' has no input", cell->name);
    builder_gate(b, net, kind->gate, pins.at, pins.count);
    pool_release(pins.at);
}

void primitive_join_outputs(builder *b, const cell_instance *cell) {
    net_id first = cell_net(cell, "Y", 0);
    vec_each (pin, &cell->pins)
        if (first && pin->name[0] == 'Z' && !pin->position) builder_gate(b, pin->net, GATE_BUF, &first, 1);
}

/* TABLE has two bits for each pin of each product: whether it must be 0, and whether it must be 1. */
static void place_sum(pool *p, builder *b, const cell_instance *cell, net_id net) {
    u32_vec pins = vector_pins(p, cell);
    size_t depth = parameter_number(p, cell, "DEPTH", WIDEST_SUM), row_count = 0;
    bit_string table = parameter_bits(p, cell, "TABLE");
    if (table.length < 2 * depth * pins.count)
        fail_at(p, cell->where, "the TABLE of '%s' is too short for its WIDTH and DEPTH", cell->name);
    if (cell->keeps_x && strchr(table.digits, 'x')) fail_at(p, cell->where, "the TABLE of '%s' has an x", cell->name);
    text rows = {.pool = p};
    for (size_t row = 0; row < depth; row++) {
        bool possible = true;
        for (size_t i = row * pins.count; i < (row + 1) * pins.count; i++) {
            possible &= !bit_at(table, 2 * i) || !bit_at(table, 2 * i + 1);
            text_put(&rows, bit_at(table, 2 * i) ? "0" : bit_at(table, 2 * i + 1) ? "1" : "-");
        }
        row_count += possible;
        rows.count = row_count * pins.count;
    }
    builder_cover(b, net, text_string(&rows), row_count, true, pins.at, pins.count);
}

typedef struct {
    pool *pool;
    builder *builder;
    const cell_instance *cell;
    const flip_flop *kind;
} flip_flop_job;

static net_id control_net(const flip_flop_job *job, control c) { return required_net(job->pool, job->cell, c.pin, 0); }

static net_id apply_forces(const flip_flop_job *job, net_id net) {
    const flip_flop *ff = job->kind;
    if (ff->load.pin)
        net = select_net(job->builder, NO_NET, control_net(job, ff->load), ff->load.level,
                         required_net(job->pool, job->cell, "AD", 0), net);
    for (int rank = 1; rank >= 0; rank--) {
        bool value = rank != job->cell->set_wins;
        if (!ff->force[value].pin) continue;
        truth_table acts = ff->force[value].level ? pin_truth[0] : ~pin_truth[0];
        net = add_table(job->builder, NO_NET, value ? acts | pin_truth[1] : ~acts & pin_truth[1],
                        control_net(job, ff->force[value]), net, NO_NET);
    }
    return net;
}

static net_id add_gate(builder *b, gate_kind kind, const net_id *pins, size_t count) {
    net_id net = builder_inner_net(b);
    builder_gate(b, net, kind, pins, count);
    return net;
}

/* The site is the state, which an active pin hides from the readers, but a glitch is one of the output. `q & ~q` is 0
 * unless q glitches, so adding it passes the glitch and changes no value. */
static net_id pass_glitch(const flip_flop_job *job, net_id state, net_id seen) {
    builder *b = job->builder;
    const control pins[] = {job->kind->force[0], job->kind->force[1], job->kind->load,
                            job->kind->clock.pin ? (control){0} : job->kind->enable};
    net_id active[COUNT_OF(pins)] = {0};
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(pins); i++) {
        if (!pins[i].pin) continue;
        net_id pin = control_net(job, pins[i]);
        active[count++] = pins[i].level ? pin : add_gate(b, GATE_NOT, &pin, 1);
    }
    net_id held = count > 1 ? add_gate(b, GATE_OR, active, count) : active[0];
    net_id glitch = add_gate(b, GATE_AND, (net_id[]){held, state, add_gate(b, GATE_NOT, &state, 1)}, 3);
    net_id raised = add_gate(b, GATE_OR, (net_id[]){seen, glitch}, 2);
    return add_gate(b, GATE_AND, (net_id[]){raised, add_gate(b, GATE_NOT, &glitch, 1)}, 2);
}

/* For a cell whose readers see more than its state. */
static void connect_readers(const flip_flop_job *job, net_id state, net_id seen, net_id output) {
    builder *b = job->builder;
    const flip_flop *ff = job->kind;
    if (b->passes_glitches) seen = pass_glitch(job, state, seen);
    bool is_latch = !ff->clock.pin;
    if (is_latch) seen = add_gate(b, GATE_AND, &seen, 1);
    builder_seen_as(b, state, seen, is_latch);
    builder_gate(b, output, GATE_BUF, &seen, 1);
    if (b->names_as_read && builder_has_name(b, state)) {
        builder_name(b, output, pool_printf(job->pool, "%s" AS_READ_SUFFIX, builder_net_name(b, state)));
        builder_keep(b, output);
    }
    for (int rank = 0; rank <= 1; rank++) {
        start_value value = rank != job->cell->set_wins ? START_1 : START_0;
        if (!ff->force[value].pin) continue;
        net_id constant = builder_inner_net(b);
        builder_constant(b, constant, value);
        builder_asynchronous(b, state, control_net(job, ff->force[value]), ff->force[value].level, constant);
    }
    if (ff->load.pin)
        builder_asynchronous(b, state, control_net(job, ff->load), ff->load.level,
                             required_net(job->pool, job->cell, "AD", 0));
}

/* An asynchronous control acts on the next state, and in the same cycle on what the readers see. */
static void place_flip_flop(const flip_flop_job *job, net_id output) {
    builder *b = job->builder;
    const flip_flop *ff = job->kind;
    bool acts_at_once = ff->asynchronous && (ff->load.pin || ff->force[0].pin || ff->force[1].pin);
    net_id state = acts_at_once ? builder_take_name(b, output) : output;
    net_id next = required_net(job->pool, job->cell, "D", 0);
    net_id enable = ff->enable.pin ? cell_net(job->cell, ff->enable.pin, 0) : NO_NET;
    if (ff->enable_gates_force) next = apply_forces(job, next);
    if (enable) next = select_net(b, NO_NET, enable, ff->enable.level, next, state);
    if (!ff->enable_gates_force) next = apply_forces(job, next);
    builder_cell(b, state, next, ff->starts_at_0 ? START_0 : job->cell->start,
                 ff->clock.pin ? control_net(job, ff->clock) : NO_NET, ff->clock.pin && !ff->clock.level);
    if (acts_at_once) connect_readers(job, state, apply_forces(job, state), output);
}

/* Readers see the data while the latch is open. */
static void place_latch(const flip_flop_job *job, net_id output) {
    builder *b = job->builder;
    const flip_flop *ff = job->kind;
    net_id state = builder_take_name(b, output), data = state, enable;
    if (ff->enable.pin) {
        enable = control_net(job, ff->enable);
        data = required_net(job->pool, job->cell, "D", 0);
    } else {
        builder_constant(b, enable = builder_inner_net(b), ff->enable.level ? START_0 : START_1);
    }
    builder_cell(b, state, apply_forces(job, data), job->cell->start, enable, ff->enable.level);
    connect_readers(job, state, apply_forces(job, select_net(b, NO_NET, enable, ff->enable.level, data, state)),
                    output);
}

void primitive_place(pool *p, builder *b, const primitive *kind, const cell_instance *cell, net_id output) {
    pin_table table;
    if (primitive_table(p, kind, cell, &table)) {
        builder_table(b, output, table.truth, table.pins, table.count);
    } else if (has_unknown_rows(p, kind, cell)) {
        place_unknown_rows(p, b, kind, cell, output);
    } else if (kind->kind == PRIMITIVE_LUT) {
        place_lut(p, b, kind, cell, lut_contents(p, kind, cell), output);
    } else if (kind->kind == PRIMITIVE_KEYWORD) {
        place_keyword(p, b, kind, cell, output);
    } else if (kind->kind == PRIMITIVE_UNKNOWN) {
        if (!cell->is_model)
            fail_at(p, cell->where, "'%s' is a free value for formal tools; make it an input", cell->name);
        builder_constant(b, output, START_UNKNOWN);
    } else if (kind->kind == PRIMITIVE_TRISTATE) {
        builder_tristate(b, output, required_net(p, cell, "A", 0), required_net(p, cell, "E", 0));
    } else if (kind->kind == PRIMITIVE_SUM) {
        place_sum(p, b, cell, output);
    } else if (kind->kind == PRIMITIVE_FLIP_FLOP) {
        place_flip_flop(&(flip_flop_job){p, b, cell, &kind->flip_flop}, output);
    } else {
        place_latch(&(flip_flop_job){p, b, cell, &kind->flip_flop}, output);
    }
}
