/* Replaces the word-level cells of a module by gates. Yosys can do that too, but takes some 100 microseconds and
 * several kilobytes for each gate that it makes, cleans up and writes. */
#include "formats/yosys/lowering.h"

#include <ctype.h>
#include <string.h>

#include "formats/cells/primitives.h"

enum { POLL_INTERVAL = 1 << 16 };

static const struct {
    const char *type, *pins[3];
} gate_types[] = {[BIT_NOT] = {"$_NOT_", {"A"}},           [BIT_AND] = {"$_AND_", {"A", "B"}},
                  [BIT_OR] = {"$_OR_", {"A", "B"}},        [BIT_XOR] = {"$_XOR_", {"A", "B"}},
                  [BIT_XNOR] = {"$_XNOR_", {"A", "B"}},    [BIT_MUX] = {"$_MUX_", {"A", "B", "S"}},
                  [BIT_RISING] = {"$_DFF_P_", {"C", "D"}}, [BIT_FALLING] = {"$_DFF_N_", {"C", "D"}}};

static net_id new_bit(lowering *l) {
    vec_push(l->scratch, &l->joined, (net_id)l->joined.count);
    vec_push(l->scratch, &l->gate_of, 0);
    return vec_last(&l->joined);
}

net_id lower_gate(lowering *l, bit_gate_kind kind, net_id a, net_id b) {
    if (l->gates.count % POLL_INTERVAL == 0) pool_poll(l->scratch);
    if (l->gates.count >= MOST_GATES)
        fail_at(l->pool, l->cell->where, "the module '%s' is too large: the limit is %d gates", l->module->title,
                MOST_GATES);
    net_id output = new_bit(l);
    vec_push(l->scratch, &l->gates, (bit_gate){{a, b}, output, l->origin, kind, START_UNKNOWN});
    l->gate_of.at[output] = (uint32_t)l->gates.count;
    return output;
}

net_id lower_mux(lowering *l, net_id select, net_id if_0, net_id if_1) {
    net_id output = lower_gate(l, BIT_MUX, if_0, if_1);
    vec_last(&l->gates).pins[2] = select;
    return output;
}

word lower_new_word(lowering *l, size_t width, net_id fill) {
    word w = {0};
    vec_reserve(l->words, &w, width + 1);
    while (w.count < width) w.at[w.count++] = fill;
    return w;
}

word lower_new_bits(lowering *l, size_t width) {
    word w = lower_new_word(l, width, NO_NET);
    vec_each (bit, &w) *bit = new_bit(l);
    return w;
}

net_id lower_reduction(lowering *l, bit_gate_kind kind, word operands) {
    if (!operands.count) return kind == BIT_AND ? BIT_1 : BIT_0;
    net_id *level = pool_copy(l->words, operands.at, operands.count, sizeof *level);
    for (size_t count = operands.count; count > 1; count = (count + 1) / 2)
        for (size_t i = 0; i < count; i += 2)
            level[i / 2] = i + 1 < count ? lower_gate(l, kind, level[i], level[i + 1]) : level[i];
    net_id result = level[0];
    pool_release(level);
    return result;
}

net_id lower_origin(lowering *l, net_id bit) {
    net_id *joined = l->joined.at;
    while (joined[bit] != bit) bit = joined[bit] = joined[joined[bit]];
    return bit;
}

/* If the bit has another driver, both now drive one bit, which the draft refuses by name. */
void lower_connect(lowering *l, net_id bit, net_id value) {
    bit = lower_origin(l, bit);
    value = lower_origin(l, value);
    if (bit < FIRST_BIT && bit != value)
        fail_at(l->pool, l->cell->where, "an output of '%s' is driven twice: it is also a constant",
                l->cell->name ? l->cell->name : l->cell->type);
    l->joined.at[bit] = value;
}

word lower_pin(lowering *l, const char *name) {
    word w = {0};
    vec_each (pin, &l->cell->pins)
        if (strcmp(pin->name, name) == 0) vec_push(l->words, &w, pin->net);
    return w;
}

const char *lower_parameter(const lowering *l, const char *name) {
    vec_each (parameter, &l->cell->parameters)
        if (strcmp(parameter->name, name) == 0) return parameter->value;
    return "";
}

/* Which cells and gates are left. They are numbered together, the cells first. */
typedef struct {
    lowering *lowering;
    bool *is_lowered, *is_live;
    uint32_t *first_driver, *next_driver; /* from 1: by bit, and by number */
    u32_vec todo;                         /* bits */
} sweeper;

static void keep_part(sweeper *s, size_t number) {
    lowering *l = s->lowering;
    size_t cells = l->module->cells.count;
    if (s->is_live[number]) return;
    s->is_live[number] = true;
    if (number >= cells) {
        u32_append(l->scratch, &s->todo, l->gates.at[number - cells].pins, COUNT_OF(l->gates.at->pins));
        return;
    }
    vec_each (pin, &l->module->cells.at[number].cell.pins) vec_push(l->scratch, &s->todo, pin->net);
}

static void note_part(sweeper *s, size_t number, net_id output, bool is_needed) {
    if (is_needed || output < FIRST_BIT) keep_part(s, number);
    s->next_driver[number] = s->first_driver[output];
    s->first_driver[output] = (uint32_t)number + 1;
}

static net_id output_of(const cell_instance *cell) {
    net_id gate = cell_net(cell, "Y", 0);
    return cell_net(cell, "Y", 1) || cell_net(cell, "Q", 1) ? NO_NET : gate ? gate : cell_net(cell, "Q", 0);
}

static void find_live_parts(sweeper *s) {
    lowering *l = s->lowering;
    design_module *m = l->module;
    s->is_live = NEW_ARRAY(l->scratch, bool, m->cells.count + l->gates.count);
    s->next_driver = NEW_ARRAY(l->scratch, uint32_t, m->cells.count + l->gates.count);
    s->first_driver = NEW_ARRAY(l->scratch, uint32_t, l->joined.count);
    for (size_t i = 0; i < m->cells.count; i++) {
        const design_cell *own = &m->cells.at[i];
        if (!s->is_lowered[i]) note_part(s, i, output_of(&own->cell), own->kept || !own->cell.incidental);
    }
    for (size_t i = 0; i < l->gates.count; i++)
        note_part(s, m->cells.count + i, l->gates.at[i].output, m->cells.at[l->gates.at[i].origin].kept);
    vec_each (own, &m->labels)
        if (own->direction != PORT_NONE || own->kept || own->is_foreign) vec_push(l->scratch, &s->todo, own->bit);
    while (s->todo.count) {
        net_id bit = vec_pop(&s->todo);
        for (uint32_t part = s->first_driver[bit]; part; part = s->next_driver[part - 1]) keep_part(s, part - 1);
        s->first_driver[bit] = 0;
    }
}

static void renumber(lowering *l) {
    vec_each (own, &l->module->labels) own->bit = lower_origin(l, own->bit);
    vec_each (own, &l->module->cells)
        vec_each (pin, &own->cell.pins) pin->net = lower_origin(l, pin->net);
    vec_each (bit, &l->module->array_inputs) *bit = lower_origin(l, *bit);
    vec_each (bit, &l->module->array_outputs) *bit = lower_origin(l, *bit);
    vec_each (gate, &l->gates) {
        gate->output = lower_origin(l, gate->output);
        for (size_t i = 0; i < COUNT_OF(gate->pins); i++) gate->pins[i] = lower_origin(l, gate->pins[i]);
    }
    l->module->bit_count = (net_id)l->joined.count;
}

/* Takes its pins from the front of *room. */
static design_cell cell_of(const bit_gate *gate, const design_cell *origin, cell_pin **room) {
    cell_instance cell = {.type = gate_types[gate->kind].type,
                          .name = origin->cell.name,
                          .where = origin->cell.where,
                          .incidental = true,
                          .is_model = origin->cell.is_model,
                          .start = gate->start,
                          .pins.at = *room};
    for (size_t i = 0; i < COUNT_OF(gate->pins) && gate_types[gate->kind].pins[i]; i++)
        cell.pins.at[cell.pins.count++] = (cell_pin){gate_types[gate->kind].pins[i], 0, gate->pins[i]};
    cell.pins.at[cell.pins.count++] = (cell_pin){gate->kind > BIT_MUX ? "Q" : "Y", 0, gate->output};
    *room += cell.pins.count;
    return (design_cell){.cell = cell, .kept = origin->kept};
}

static void replace_cells(const sweeper *s) {
    const lowering *l = s->lowering;
    design_module *m = l->module;
    design_cell *old = m->cells.at;
    size_t old_count = m->cells.count, gates = 0;
    for (size_t i = 0; i < l->gates.count; i++) gates += s->is_live[old_count + i];
    cell_pin *room = NEW_ARRAY(l->pool, cell_pin, gates * (COUNT_OF(l->gates.at->pins) + 1));
    m->cells = (__typeof__(m->cells)){0};
    vec_reserve(l->pool, &m->cells, old_count + gates);
    for (size_t i = 0; i < old_count; i++)
        if (s->is_live[i]) vec_push(l->pool, &m->cells, old[i]);
    for (size_t i = 0; i < l->gates.count; i++)
        if (s->is_live[old_count + i])
            vec_push(l->pool, &m->cells, cell_of(&l->gates.at[i], &old[l->gates.at[i].origin], &room));
    pool_release(old);
}

/* Where a multiplexer does not pass such a value by, it is x. */
static void find_unread_bits(lowering *l, bool *is_lowered) {
    l->is_unread = NEW_ARRAY(l->scratch, bool, l->module->bit_count);
    for (size_t i = 0; i < l->module->cells.count; i++) {
        l->cell = &l->module->cells.at[i].cell;
        if (strcmp(l->cell->type, UNREAD_TYPE) != 0) continue;
        is_lowered[i] = true;
        vec_each (pin, &l->cell->pins) {
            l->is_unread[pin->net] = true;
            lower_connect(l, pin->net, BIT_X);
        }
    }
}

static void lower_each(lowering *l, bool (*lower)(lowering *), const char *only_type, bool *is_lowered) {
    for (l->origin = 0; l->origin < l->module->cells.count; l->origin++) {
        l->cell = &l->module->cells.at[l->origin].cell;
        if (is_lowered[l->origin] || l->cell->type[0] != '$' || !islower((unsigned char)l->cell->type[1])) continue;
        if (only_type && strcmp(l->cell->type, only_type) != 0) continue;
        l->words = pool_new(l->scratch);
        is_lowered[l->origin] = lower(l);
        pool_free(l->words);
    }
}

static bool lower_unless_arithmetic(lowering *l) { return !is_arithmetic(l->cell) && lower_operator(l); }

static bool lower_unless_worth_keeping(lowering *l) {
    return is_arithmetic(l->cell) && !operator_is_worth_keeping(l) && lower_operator(l);
}

static uint32_t *count_readers(const sweeper *s) {
    const lowering *l = s->lowering;
    const design_module *m = l->module;
    uint32_t *readers = NEW_ARRAY(l->scratch, uint32_t, l->joined.count);
    for (size_t i = 0; i < m->cells.count; i++)
        vec_each (pin, &m->cells.at[i].cell.pins)
            readers[pin->net] += s->is_live[i] && !(is_arithmetic(&m->cells.at[i].cell) && *pin->name == 'Y');
    for (size_t i = 0; i < l->gates.count; i++)
        for (size_t pin = 0; pin < COUNT_OF(l->gates.at->pins); pin++)
            readers[l->gates.at[i].pins[pin]] += s->is_live[m->cells.count + i];
    vec_each (own, &m->labels) readers[own->bit] += own->direction != PORT_NONE || own->kept || own->is_foreign;
    return readers;
}

static void keep_operators(sweeper *s) {
    lowering *l = s->lowering;
    design_cell *cells = l->module->cells.at;
    uint32_t *readers = count_readers(s);
    u32_vec kept = {0};
    for (uint32_t i = 0; i < l->module->cells.count; i++)
        if (s->is_live[i] && is_arithmetic(&cells[i].cell)) vec_push(l->scratch, &kept, i);
    for (bool narrowed = true; narrowed;) {
        narrowed = false;
        vec_each (i, &kept) narrowed |= operator_narrow(&cells[*i].cell, readers);
    }
    vec_each (i, &kept) {
        l->cell = &cells[*i].cell;
        l->words = pool_new(l->scratch);
        s->is_live[*i] = l->cell->pins.count > 0;
        if (s->is_live[*i]) operator_make_cell(l, &cells[*i].cell);
        pool_free(l->words);
    }
}

void design_lower(pool *p, design_module *m, const char *only_type) {
    lowering l = {.pool = p, .scratch = pool_new(p), .module = m};
    sweeper s = {.lowering = &l, .is_lowered = NEW_ARRAY(l.scratch, bool, m->cells.count)};
    do new_bit(&l);
    while (l.joined.count < m->bit_count);
    find_unread_bits(&l, s.is_lowered);
    lower_each(&l, m->keeps_operators ? lower_unless_arithmetic : lower_operator, only_type, s.is_lowered);
    if (m->keeps_operators) lower_each(&l, lower_unless_worth_keeping, only_type, s.is_lowered);
    lower_each(&l, lower_memory, only_type, s.is_lowered);
    renumber(&l);
    find_live_parts(&s);
    if (m->keeps_operators) keep_operators(&s);
    replace_cells(&s);
    pool_free(l.scratch);
}
