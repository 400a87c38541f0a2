/* Gives a Liberty cell the form that Yosys gives a Verilog model, so that both are placed alike. Each literal of the
 * cell's graph is a bit of the module. */
#include "formats/yosys/liberty_module.h"

#include <string.h>

#include "formats/cells/primitives.h"

static net_id bit_of(literal x) { return is_constant(x) ? BIT_0 + x : FIRST_BIT + x - 2; }

static cell_instance *add_primitive(pool *p, design_module *m, const char *type) {
    vec_push(p, &m->cells,
             (design_cell){.cell = {.type = type, .name = m->name, .where = m->where, .start = START_UNKNOWN}});
    return &vec_last(&m->cells).cell;
}

static void connect(pool *p, cell_instance *cell, const char *pin, net_id bit) {
    vec_push(p, &cell->pins, (cell_pin){pin, 0, bit});
}

static void add_gate(pool *p, design_module *m, const char *type, net_id output, net_id a, net_id b) {
    cell_instance *gate = add_primitive(p, m, type);
    connect(p, gate, "A", a);
    if (b) connect(p, gate, "B", b);
    connect(p, gate, "Y", output);
}

static void add_gates(pool *p, design_module *m, const aig *logic) {
    m->bit_count = bit_of(2 * aig_size(logic));
    for (literal x = 2; x < 2 * aig_size(logic); x += 2) {
        const vertex *v = aig_vertex(logic, x);
        if (is_and(v)) add_gate(p, m, "$_AND_", bit_of(x), bit_of(v->left), bit_of(v->right));
        add_gate(p, m, "$_NOT_", bit_of(x + 1), bit_of(x), NO_NET);
    }
}

/* Returns the letter of the pin's active level. */
static char connect_control(pool *p, cell_instance *cell, const char *pin, literal active) {
    connect(p, cell, pin, bit_of(active & ~1U));
    return active & 1 ? 'N' : 'P';
}

static void add_flip_flop(pool *p, design_module *m, const liberty_flip_flop *ff) {
    cell_instance *cell = add_primitive(p, m, NULL);
    char edge = connect_control(p, cell, ff->is_latch ? "E" : "C", ff->clock);
    const char *family = ff->is_latch ? "$_DLATCH" : "$_DFF";
    if (ff->clear && ff->preset) {
        char set = connect_control(p, cell, "S", ff->preset), clear = connect_control(p, cell, "R", ff->clear);
        cell->type = pool_printf(p, "%sSR_%c%c%c_", family, edge, set, clear);
        cell->set_wins = ff->preset_wins;
    } else if (ff->clear || ff->preset) {
        char level = connect_control(p, cell, "R", ff->clear ? ff->clear : ff->preset);
        cell->type = pool_printf(p, "%s_%c%c%d_", family, edge, level, !ff->clear);
    } else {
        cell->type = pool_printf(p, "%s_%c_", family, edge);
    }
    connect(p, cell, "D", bit_of(ff->next));
    connect(p, cell, "Q", bit_of(ff->state));
    vec_push(p, &m->labels, (label){.name = ff->name, .bit = bit_of(ff->state), .where = m->where});
}

static void add_port(pool *p, design_module *m, const liberty_port *own, name_table *pins) {
    port_direction direction = own->declared.is_output ? PORT_OUTPUT : PORT_INPUT;
    names_add(m->port_names, own->declared.name);
    vec_push(p, &m->ports, (design_port){own->declared, direction, m->labels.count, own->pins.count, false});
    for (size_t i = own->pins.count; i-- > 0;) {
        const liberty_pin *pin = &own->pins.at[i];
        names_add(pins, pin->name);
        vec_push(p, &m->labels,
                 (label){.name = pin->name,
                         .bit = bit_of(pin->value),
                         .direction = direction,
                         .level = pin->level ? bit_of(pin->level) : NO_NET,
                         .where = m->where});
    }
}

const design_module *liberty_module(pool *p, const liberty *libraries, const cell_instance *instance) {
    const liberty_cell *cell = liberty_find(p, libraries, instance->type);
    if (!cell) return NULL;
    vec_each (parameter, &instance->parameters)
        fail_at(p, instance->where, "the Liberty cell '%s' has no parameter %s", cell->name, parameter->name);
    design_module *m = NEW(p, design_module);
    *m = (design_module){.name = cell->name,
                         .title = cell->name,
                         .where = cell->where,
                         .is_from_liberty = true,
                         .port_names = names_new(p)};
    name_table *pins = names_new(p); /* numbered as the labels, from 1 */
    vec_each (own, &cell->ports) add_port(p, m, own, pins);
    m->port_bits = m->labels.count;
    add_gates(p, m, cell->logic);
    vec_each (ff, &cell->flip_flops) add_flip_flop(p, m, ff);
    vec_each (own, &cell->provisos)
        vec_push(p, &m->provisos,
                 (design_proviso){own->proviso, bit_of(own->condition),
                                  own->pin ? names_find(pins, own->pin, strlen(own->pin)) : 0,
                                  own->state ? bit_of(own->state) : NO_NET});
    return m;
}

/* For each bit of `inner`, the bit of `outer` that it becomes. `connected` is filled for each label of a port. */
static net_id *join_bits(pool *p, design_module *outer, const design_module *inner, const cell_instance *instance,
                         bool *connected) {
    net_id *bits = NEW_ARRAY(p, net_id, inner->bit_count);
    for (net_id bit = BIT_0; bit < FIRST_BIT; bit++) bits[bit] = bit;
    for (port_direction direction = PORT_INPUT; direction <= PORT_OUTPUT; direction++)
        vec_each (pin, &instance->pins) {
            const label *own = design_pin(p, inner, instance, pin);
            if (!own || own->direction != direction) continue;
            connected[own - inner->labels.at] = true;
            if (bits[own->bit])
                add_gate(p, outer, "$_BUF_", pin->net, bits[own->bit], NO_NET);
            else
                bits[own->bit] = pin->net;
        }
    for (net_id bit = FIRST_BIT; bit < inner->bit_count; bit++)
        if (!bits[bit]) bits[bit] = outer->bit_count++;
    return bits;
}

static void splice(pool *p, design_module *outer, const design_module *inner, const cell_instance *instance) {
    bool *connected = NEW_ARRAY(p, bool, inner->port_bits);
    const net_id *bits = join_bits(p, outer, inner, instance, connected);
    vec_each (own, &inner->cells) {
        design_cell copy = *own;
        copy.cell.pins.at = pool_copy(p, copy.cell.pins.at, copy.cell.pins.count, sizeof *copy.cell.pins.at);
        vec_each (pin, &copy.cell.pins) pin->net = bits[pin->net];
        vec_push(p, &outer->cells, copy);
    }
    vec_each (own, &inner->provisos)
        if (!own->label || connected[own->label - 1])
            vec_push(p, &outer->provisos, (design_proviso){own->proviso, bits[own->condition], 0, bits[own->state]});
    design_proviso guess = {.condition = BIT_1};
    if (design_guesses_order(p, inner, instance, &guess.proviso)) vec_push(p, &outer->provisos, guess);
}

const design_module *liberty_flatten(pool *p, const liberty *libraries, const design_module *model) {
    design_module *flat = pool_copy(p, model, 1, sizeof *model);
    memset(&flat->cells, 0, sizeof flat->cells);
    vec_each (own, &model->cells) {
        bool is_primitive = primitive_of(own->cell.type).kind != PRIMITIVE_NONE;
        const design_module *inner = is_primitive ? NULL : liberty_module(p, libraries, &own->cell);
        if (inner)
            splice(p, flat, inner, &own->cell);
        else
            vec_push(p, &flat->cells, *own);
    }
    return flat;
}
