/* Makes a model of a library cell from its flat module, and adds instances of it to a draft. */
#include "formats/yosys/cell_model.h"

#include <string.h>

#include "formats/cells/primitives.h"
#include "formats/draft/inspect.h"
#include "formats/draft/tristates.h"

enum { DEEPEST_MODEL = 1000 };

/* What the model knows of one of its bits. A leaf is a bit that no gate drives: a pin, a state, or nothing. */
typedef struct {
    bool is_gate, is_narrow, open, done;
    pin_table gate;      /* over its operands */
    pin_table collapsed; /* over leaves, if it is narrow */
} bit_facts;

typedef struct {
    const cell_instance *cell;
    primitive kind;
    net_id output;
} state_part;

struct cell_model {
    pool *pool;
    const design_module *module;
    bit_facts *facts;
    VEC(state_part) parts; /* the cells that are no narrow tables */
    size_t outputs;
    /* Of the instance being placed: */
    builder *builder;
    const cell_instance *instance;
    net_id *nets, *port_nets; /* for each bit, and for each label of a port */
};

/* False if there is no room for it. */
static bool find_leaf(pin_table *table, net_id leaf, truth_table *truth) {
    size_t i = 0;
    while (i < table->count && table->pins[i] != leaf) i++;
    if (i == TABLE_PINS) return false;
    if (i == table->count) table->pins[table->count++] = leaf;
    *truth = pin_truth[i];
    return true;
}

static void collapse(cell_model *m, net_id bit, size_t depth) {
    bit_facts *own = &m->facts[bit];
    if (own->done) return;
    if (own->open || depth > DEEPEST_MODEL)
        fail_at(m->pool, m->module->where, "the model of '%s' has a combinational loop, or is too deep",
                m->module->title);
    own->open = own->is_narrow = true;
    truth_table operands[TABLE_PINS] = {0};
    for (size_t i = 0; i < own->gate.count; i++) {
        collapse(m, own->gate.pins[i], depth + 1);
        const bit_facts *operand = &m->facts[own->gate.pins[i]];
        truth_table leaves[TABLE_PINS] = {0};
        own->is_narrow &= operand->is_narrow;
        for (size_t j = 0; j < operand->collapsed.count; j++)
            own->is_narrow &= find_leaf(&own->collapsed, operand->collapsed.pins[j], &leaves[j]);
        operands[i] = truth_apply(operand->collapsed.truth, leaves, operand->collapsed.count);
    }
    if (own->is_gate)
        own->collapsed.truth = truth_apply(own->gate.truth, operands, own->gate.count);
    else
        own->collapsed = (pin_table){pin_truth[0], 1, {bit}};
    own->done = true;
}

/* Takes constant pins, and any that then play no part, out of the gate. Returns whether it had one. */
static bool fold_constants(const cell_model *m, pin_table *gate) {
    truth_table operands[TABLE_PINS];
    for (size_t i = 0; i < gate->count; i++) {
        const bit_facts *pin = &m->facts[gate->pins[i]];
        operands[i] = pin->is_gate && !pin->gate.count ? pin->gate.truth & 1 ? UINT64_MAX : 0 : pin_truth[i];
    }
    truth_table truth = truth_apply(gate->truth, operands, gate->count);
    size_t count = gate->count;
    gate->count = 0;
    for (size_t i = 0; i < count; i++) {
        operands[i] = pin_truth[gate->count];
        if (truth_depends_on(truth, i)) gate->pins[gate->count++] = gate->pins[i];
    }
    gate->truth = truth_apply(truth, operands, count);
    return gate->count < count;
}

static void tie_pins(cell_model *m, const builder *b, const cell_instance *cell) {
    vec_each (pin, &cell->pins) {
        const label *own = design_pin(m->pool, m->module, cell, pin);
        start_value value = builder_fixed_value(b, pin->net);
        if (own && own->direction == PORT_INPUT && value != START_UNKNOWN)
            m->facts[own->bit] = (bit_facts){.is_gate = true, .gate.truth = value == START_1 ? UINT64_MAX : 0};
    }
    for (bool goes_on = true; goes_on;) {
        goes_on = false;
        for (net_id bit = FIRST_BIT; bit < m->module->bit_count; bit++)
            if (m->facts[bit].gate.count) goes_on |= fold_constants(m, &m->facts[bit].gate);
    }
}

cell_model *cell_model_new(pool *p, const design_module *module, const builder *b, const cell_instance *only) {
    cell_model *m = NEW(p, cell_model);
    *m = (cell_model){.pool = p,
                      .module = module,
                      .facts = NEW_ARRAY(p, bit_facts, module->bit_count),
                      .nets = NEW_ARRAY(p, net_id, module->bit_count),
                      .port_nets = NEW_ARRAY(p, net_id, module->port_bits)};
    m->facts[BIT_0] = (bit_facts){.is_gate = true, .gate.truth = 0};
    m->facts[BIT_1] = (bit_facts){.is_gate = true, .gate.truth = UINT64_MAX};
    bool *driven = NEW_ARRAY(p, bool, module->bit_count);
    vec_each (inner, &module->cells) {
        state_part part = {.cell = &inner->cell, .kind = primitive_of(inner->cell.type)};
        part.output = part.kind.output ? cell_net(part.cell, part.kind.output, 0) : NO_NET;
        if (part.output < FIRST_BIT) continue;
        if (driven[part.output]) fail_at(p, module->where, "the model of '%s' drives a signal twice", module->title);
        driven[part.output] = true;
        bit_facts *facts = &m->facts[part.output];
        facts->is_gate = primitive_table(p, &part.kind, part.cell, &facts->gate);
        if (facts->is_gate) continue;
        facts->gate.count = 0;
        vec_push(p, &m->parts, part);
    }
    if (only) tie_pins(m, b, only);
    for (net_id bit = BIT_0; bit < module->bit_count; bit++) collapse(m, bit, 0);
    vec_each (own, &module->ports) m->outputs += own->direction == PORT_OUTPUT ? own->width : 0;
    return m;
}

static net_id net_of(cell_model *m, net_id bit);

static void drive(cell_model *m, net_id net, net_id bit) {
    const pin_table *table = m->facts[bit].is_narrow ? &m->facts[bit].collapsed : &m->facts[bit].gate;
    net_id pins[TABLE_PINS];
    for (size_t i = 0; i < table->count; i++) pins[i] = net_of(m, table->pins[i]);
    builder_table(m->builder, net, table->truth, pins, table->count);
}

static const char *open_bit_diagnostic(const cell_model *m, net_id bit) {
    const cell_instance *cell = m->instance;
    vec_each (l, &m->module->labels)
        if (l->bit == bit && bit != BIT_Z)
            return pool_printf(m->pool, "nothing drives %s of the %s '%s'", l->name, cell->type, cell->name);
    return pool_printf(m->pool, "the %s '%s' has a tristate or open output", cell->type, cell->name);
}

static net_id net_of(cell_model *m, net_id bit) {
    if (m->nets[bit]) return m->nets[bit];
    net_id net = m->nets[bit] = builder_inner_net(m->builder);
    if (m->facts[bit].is_gate)
        drive(m, net, bit);
    else if (bit == BIT_X)
        builder_constant(m->builder, net, START_UNKNOWN);
    else
        builder_refuse(m->builder, net, open_bit_diagnostic(m, bit));
    return net;
}

static bool is_state(const cell_model *m, net_id bit) {
    vec_each (part, &m->parts)
        if (part->output == bit) return true;
    return false;
}

static void name_output(const cell_model *m, net_id net, const char *pin) {
    char *name = pool_printf(m->pool, "%s.%s", m->instance->name, pin);
    builder_name(m->builder, net, m->outputs == 1 ? m->instance->name : name);
    pool_release(name);
}

static const char *state_name(const cell_model *m, net_id bit) {
    vec_each (l, &m->module->labels)
        if (l->bit == bit) return l->name;
    return "state";
}

static void place_part(cell_model *m, const state_part *part) {
    cell_instance copy = *part->cell;
    copy.where = m->instance->where;
    copy.pins.at = pool_copy(m->pool, copy.pins.at, copy.pins.count, sizeof *copy.pins.at);
    vec_each (pin, &copy.pins) pin->net = net_of(m, pin->net);
    primitive_place(m->pool, m->builder, &part->kind, &copy, m->nets[part->output]);
    pool_release(copy.pins.at);
}

/* A condition that is too wide for a table counts as true. */
static void place_proviso(cell_model *m, const design_proviso *own) {
    net_id subject = own->label ? m->port_nets[own->label - 1] : m->nets[own->state];
    if (own->label && !subject) return;
    if (own->label && own->proviso.kind == PROVISO_FLOATING) {
        net_id enable = builder_inner_net(m->builder), floats = net_of(m, own->condition);
        builder_gate(m->builder, enable, GATE_NOT, &floats, 1);
        builder_enable(m->builder, subject, enable);
    }
    const bit_facts *facts = &m->facts[own->condition];
    pin_table condition = facts->is_narrow ? facts->collapsed : (pin_table){.truth = UINT64_MAX};
    for (size_t i = 0; i < condition.count; i++) condition.pins[i] = m->nets[condition.pins[i]];
    builder_proviso(m->builder, &own->proviso, condition.truth, condition.pins, condition.count, subject);
}

/* An output with a pull or an open drain shares its net by design, so that, and not the second driver, is what to
 * report. */
static void refuse_shared_outputs(const cell_model *m) {
    vec_each (own, &m->module->provisos) {
        net_id net = own->label && own->proviso.kind == PROVISO_REFUSED ? m->port_nets[own->label - 1] : NO_NET;
        if (net && builder_is_driven(m->builder, net))
            fail_at(m->pool, own->proviso.where, "%s ('%s' has another driver)", own->proviso.text,
                    builder_net_name(m->builder, net));
    }
}

static bool may_float(const cell_model *m, const label *own) {
    vec_each (part, &m->parts)
        if (part->output == own->bit && part->kind.kind == PRIMITIVE_TRISTATE) return true;
    vec_each (limit, &m->module->provisos)
        if (limit->proviso.kind == PROVISO_FLOATING && limit->label == (size_t)(own - m->module->labels.at) + 1)
            return true;
    return false;
}

/* An inout that the model only reads, such as a supply pin, is an input. */
static bool is_output(const cell_model *m, const label *own) {
    if (own->direction != PORT_INOUT) return own->direction == PORT_OUTPUT;
    for (const label *other = m->module->labels.at; other < m->module->labels.at + m->module->port_bits; other++)
        if (other->direction == PORT_INPUT && other->bit == own->bit) return true;
    return m->facts[own->bit].is_gate || is_state(m, own->bit);
}

static void mark_needed(cell_model *m, bool *needed, u32_vec *todo, net_id bit) {
    if (!needed[bit]) vec_push(m->pool, todo, bit);
    needed[bit] = true;
}

/* For each bit, whether it is placed; NULL if all are. A LUT RAM or a DSP block may leave the inputs of a part open if
 * no output that is connected depends on that part. */
static bool *needed_bits(cell_model *m) {
    enum { LARGEST_PLAIN_CELL = 8 };
    bool has_open_input = false;
    for (size_t i = 0; i < m->module->port_bits; i++)
        has_open_input |= m->module->labels.at[i].direction == PORT_INPUT && !m->port_nets[i];
    if (!has_open_input || m->parts.count <= LARGEST_PLAIN_CELL) return NULL;
    bool *needed = NEW_ARRAY(m->pool, bool, m->module->bit_count);
    const cell_instance **driver = NEW_ARRAY(m->pool, const cell_instance *, m->module->bit_count);
    vec_each (part, &m->parts) driver[part->output] = part->cell;
    u32_vec todo = {0};
    for (size_t i = 0; i < m->module->port_bits; i++)
        if (m->port_nets[i]) mark_needed(m, needed, &todo, m->module->labels.at[i].bit);
    while (todo.count) {
        net_id bit = vec_pop(&todo);
        for (size_t i = 0; i < m->facts[bit].gate.count; i++) mark_needed(m, needed, &todo, m->facts[bit].gate.pins[i]);
        for (size_t i = 0; driver[bit] && i < driver[bit]->pins.count; i++)
            mark_needed(m, needed, &todo, driver[bit]->pins.at[i].net);
    }
    pool_release(driver);
    pool_release(todo.at);
    return needed;
}

void cell_model_place(cell_model *m, builder *b, const cell_instance *cell) {
    const design_module *module = m->module;
    m->builder = b;
    m->instance = cell;
    b->here = cell->where;
    b->block = cell->block;
    memset(m->nets, 0, module->bit_count * sizeof *m->nets);
    memset(m->port_nets, 0, module->port_bits * sizeof *m->port_nets);
    VEC(cell_pin) outputs = {0};
    vec_each (pin, &cell->pins) {
        const label *own = design_pin(m->pool, module, cell, pin);
        if (!own) continue;
        bool drives = is_output(m, own);
        net_id net = drives && may_float(m, own) ? builder_shared(b, pin->net) : pin->net;
        m->port_nets[own - module->labels.at] = net;
        if (own->level) m->nets[own->level] = net;
        if (drives) name_output(m, net, own->name);
        if (drives ? is_state(m, own->bit) && !m->nets[own->bit] : own->bit >= FIRST_BIT)
            m->nets[own->bit] = net;
        else if (drives)
            vec_push(m->pool, &outputs, (cell_pin){.position = own->bit, .net = net});
    }
    refuse_shared_outputs(m);
    bool *needed = needed_bits(m);
    vec_each (part, &m->parts) {
        if (m->nets[part->output] || (needed && !needed[part->output])) continue;
        m->nets[part->output] = builder_inner_net(b);
        builder_name(b, m->nets[part->output], pool_printf(m->pool, "%s.%s", cell->name, state_name(m, part->output)));
    }
    vec_each (part, &m->parts)
        if (m->nets[part->output]) place_part(m, part);
    pool_release(needed);
    vec_each (output, &outputs) drive(m, output->net, output->position);
    vec_each (own, &module->provisos) place_proviso(m, own);
    proviso guess;
    if (design_guesses_order(m->pool, module, cell, &guess))
        builder_proviso(b, &guess, UINT64_MAX, &(net_id){NO_NET}, 0, NO_NET);
    pool_release(outputs.at);
}
