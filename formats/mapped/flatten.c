/* Flattens a design into a list of its leaf cells. The nets that a port joins become one. */
#include <string.h>

#include "formats/cells/primitives.h"
#include "formats/mapped/mapped.h"

typedef struct {
    pool *scratch;
    const design *design;
    mapped_netlist *result;
    u32_vec joined; /* for each net, an earlier one that is the same, or itself */
    name_table *stub_names;
    bool is_rtl;
} flattening;

static const char *kept_name(const flattening *f, const char *prefix, const char *name) {
    return pool_printf(f->result->pool, "%s%s", prefix, name);
}

static net_id first_of(const flattening *f, net_id net) {
    while (f->joined.at[net] != net) net = f->joined.at[net] = f->joined.at[f->joined.at[net]];
    return net;
}

static void join(flattening *f, net_id a, net_id b) {
    a = first_of(f, a);
    b = first_of(f, b);
    net_id earlier = a < b ? a : b, later = a < b ? b : a;
    if (mapped_is_constant(later)) return;
    f->joined.at[later] = earlier;
    const char **names = f->result->net_names.at;
    if (!names[earlier] && !mapped_is_constant(earlier)) names[earlier] = names[later];
    if (earlier != later) names[later] = NULL;
}

/* Returns a net for each of the module's bits. */
static net_id *add_nets(flattening *f, const design_module *module, const char *prefix) {
    net_id *nets = NEW_ARRAY(f->scratch, net_id, module->bit_count);
    for (net_id bit = 0; bit < module->bit_count; bit++)
        nets[bit] = mapped_is_constant(bit) ? bit : mapped_net(f->result, NULL);
    for (net_id net = (net_id)f->joined.count; net < f->result->net_names.count; net++)
        vec_push(f->scratch, &f->joined, net);
    vec_each (own, &module->labels)
        if (own->primary) f->result->net_names.at[nets[own->bit]] = kept_name(f, prefix, own->name);
    return nets;
}

/* `nets` is NULL for a stub. */
static mapped_port_vec ports_of(const flattening *f, const design_module *module, const net_id *nets) {
    pool *p = f->result->pool;
    mapped_port_vec ports = {0};
    vec_each (own, &module->ports) {
        mapped_port copy = {own->declared, own->direction, {0}};
        copy.declared.name = kept_name(f, "", own->declared.name);
        for (size_t i = 0; i < own->width; i++)
            vec_push(p, &copy.nets, nets ? nets[module->labels.at[own->first_label + i].bit] : NO_NET);
        if (own->width) vec_push(p, &ports, copy);
    }
    return ports;
}

static cell_parameter kept_parameter(flattening *f, const cell_parameter *own) {
    return (cell_parameter){kept_name(f, "", own->name), kept_name(f, "", own->value), own->is_text};
}

static void note_stub(flattening *f, const char *type) {
    name_id declared = names_find(f->design->names, type, strlen(type));
    if (!declared || names_add(f->stub_names, type) <= f->result->stubs.count) return;
    const design_module *module = &f->design->modules.at[declared - 1];
    mapped_stub stub = {.name = type, .ports = ports_of(f, module, NULL)};
    vec_each (own, &module->parameters) vec_push(f->result->pool, &stub.defaults, kept_parameter(f, own));
    vec_push(f->result->pool, &f->result->stubs, stub);
}

static void add_leaf(flattening *f, cell_instance cell, const char *prefix, const net_id *nets) {
    pool *p = f->result->pool;
    primitive_kind kind = primitive_of(cell.type).kind;
    f->is_rtl |= kind != PRIMITIVE_IGNORED && (cell.incidental || kind == PRIMITIVE_KEYWORD);
    if (kind == PRIMITIVE_IGNORED || f->is_rtl) return;
    cell.type = kept_name(f, "", cell.type);
    cell.name = kept_name(f, prefix, cell.name);
    cell.where.file = kept_name(f, "", cell.where.file);
    cell.pins.at = pool_copy(p, cell.pins.at, cell.pins.capacity = cell.pins.count, sizeof *cell.pins.at);
    vec_each (pin, &cell.pins) *pin = (cell_pin){kept_name(f, "", pin->name), pin->position, nets[pin->net]};
    cell.parameters.at =
        pool_copy(p, cell.parameters.at, cell.parameters.capacity = cell.parameters.count, sizeof *cell.parameters.at);
    vec_each (own, &cell.parameters) *own = kept_parameter(f, own);
    note_stub(f, cell.type);
    vec_push(p, &f->result->cells, (mapped_cell){cell, NULL});
}

static void add_cells(flattening *f, const design_module *module, const char *prefix, const net_id *nets) {
    vec_each (own, &module->cells) {
        if (f->is_rtl) return;
        const design_module *child = design_find(f->design, own->cell.type);
        if (!child) {
            add_leaf(f, own->cell, prefix, nets);
            continue;
        }
        const char *inner_prefix = pool_printf(f->scratch, "%s%s.", prefix, own->cell.name);
        net_id *inner = add_nets(f, child, inner_prefix);
        vec_each (pin, &own->cell.pins) {
            const label *bit = design_pin(f->scratch, child, &own->cell, pin);
            bool is_left_open = bit && bit->direction == PORT_OUTPUT && mapped_is_constant(pin->net);
            if (bit && !is_left_open) join(f, nets[pin->net], inner[bit->bit]);
        }
        add_cells(f, child, inner_prefix, inner);
        pool_release(inner);
    }
}

static void see_design(design_observer *observer, const design *d, const design_module *top, const circuit_file *file) {
    mapped_reader *reader = (mapped_reader *)observer;
    pool *scratch = pool_new(reader->pool);
    mapped_netlist *m = mapped_new(reader->pool, top->title);
    flattening f = {scratch, d, m, .stub_names = names_new(scratch)};
    vec_push(scratch, &f.joined, NO_NET);
    const net_id *nets = add_nets(&f, top, "");
    m->ports = ports_of(&f, top, nets);
    add_cells(&f, top, "", nets);
    vec_each (own, &m->ports)
        vec_each (net, &own->nets) *net = first_of(&f, *net);
    vec_each (own, &m->cells)
        vec_each (pin, &own->cell.pins) pin->net = first_of(&f, pin->net);
    pool_free(scratch);
    if (f.is_rtl) return;
    mapped_find_profiles(m, d, file);
    reader->result = m;
}

mapped_reader mapped_reader_new(pool *p) { return (mapped_reader){{see_design}, p, NULL}; }
