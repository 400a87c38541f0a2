/* Cuts a macro out of a draft: its pins become ports, and the netlist records what stood there. */
#include "formats/macros/cut.h"

#include <stdlib.h>
#include <string.h>

#include "formats/cells/primitives.h"
#include "formats/draft/inspect.h"
#include "netlist/bus.h"

static int in_order_of_names(const void *a, const void *b, void *names) {
    return strverscmp(names_text(names, *(const name_id *)a), names_text(names, *(const name_id *)b));
}

/* For items that begin with their name. */
#define sort_by_name(n, v)                                                                                             \
    ((v)->count ? qsort_r((v)->at, (v)->count, sizeof *(v)->at, in_order_of_names, (n)->names) : (void)0)

static void add_parameters(netlist *n, macro *m, const cell_instance *cell) {
    size_t defaults = m->parameters.count;
    vec_each (given, &cell->parameters) {
        macro_parameter own = {names_add(n->names, given->name), names_add(n->names, given->value), given->is_text,
                               false};
        size_t i = 0;
        while (i < defaults && m->parameters.at[i].name != own.name) i++;
        if (i < defaults)
            m->parameters.at[i] = own;
        else
            vec_push(n->pool, &m->parameters, own);
    }
    sort_by_name(n, &m->parameters);
}

/* The connections count, since a stub has the widths that its default parameters give. */
static void add_pins(builder *b, macro_draft *m, macro_port *own, const char *unsampled) {
    netlist *n = b->netlist;
    const char *name = macro_text(n, own->name);
    uint32_t width = 0;
    vec_each (pin, &m->cell->pins)
        if (strcmp(pin->name, name) == 0 && pin->position >= width) width = pin->position + 1;
    for (uint32_t position = 0; position < width; position++) {
        net_id net = cell_net(m->cell, name, position);
        if (!net || builder_is_unknown(b, net)) continue;
        vec_push(n->pool, &m->nets, net);
        vec_push(n->pool, &m->record.pins,
                 (macro_pin){own->name, position, own->is_output, !any_glob_matches(unsampled, name), false, NO_NAME});
    }
    if (width) own->width = width;
}

/* Tools differ in how wide they write a number. */
static name_id variant_of(netlist *n, const macro *m) {
    text variant = {.pool = n->pool};
    text_printf(&variant, "%zu:%s", strlen(macro_text(n, m->type)), macro_text(n, m->type));
    vec_each (parameter, &m->parameters) {
        const char *value = macro_text(n, parameter->value);
        if (!parameter->is_text) value += strspn(value, "0");
        text_printf(&variant, " %s=%d,%zu:%s", macro_text(n, parameter->name), parameter->is_text, strlen(value),
                    value);
    }
    vec_each (pin, &m->pins)
        if (!pin->is_output) text_printf(&variant, " %s[%u]", macro_text(n, pin->name), pin->position);
    name_id id = names_add(n->names, variant.at);
    pool_release(variant.at);
    return id;
}

void macro_describe(builder *b, macro_draft *m, const char *unsampled) {
    netlist *n = b->netlist;
    m->record.name = names_add(n->names, m->cell->name);
    add_parameters(n, &m->record, m->cell);
    sort_by_name(n, &m->record.ports);
    vec_each (own, &m->record.ports) add_pins(b, m, own, unsampled);
    m->record.variant = variant_of(n, &m->record);
}

macro_draft macro_of_vendor(builder *b, const cell_instance *cell, const vendor_macro *vendor) {
    netlist *n = b->netlist;
    cell_instance *own = pool_copy(n->pool, cell, 1, sizeof *own);
    own->pins.at = pool_copy(n->pool, cell->pins.at, cell->pins.count, sizeof *cell->pins.at);
    macro_draft m = {{.type = names_add(n->names, cell->type), .has_model = vendor->model || vendor->has_shipped_model},
                     .cell = own};
    vec_each (pin, &own->pins) {
        int32_t index = 0;
        size_t length = pin->position == PIN_BY_NAME ? bus_split(pin->name, strlen(pin->name), &index) : 0;
        if (pin->name[0] == '$' || index < 0 || index >= WIDEST_MACRO_PORT)
            fail_at(n->pool, cell->where, "connect the pins of the %s '%s' by their names", cell->type, cell->name);
        name_id name = names_intern(n->names, pin->name, length ? length : strlen(pin->name));
        *pin =
            (cell_pin){macro_text(n, name), pin->position == PIN_BY_NAME ? (uint32_t)index : pin->position, pin->net};
        bool is_new = true;
        vec_each (earlier, &m.record.ports) is_new &= earlier->name != name;
        if (is_new) vec_push(n->pool, &m.record.ports, (macro_port){name, 1, vendor_pin_is_output(vendor, pin->name)});
    }
    macro_describe(b, &m, vendor->unsampled);
    vec_each (pin, &m.record.pins) pin->is_clock = any_glob_matches(VENDORS_CLOCK_PORTS, macro_text(n, pin->name));
    return m;
}

static macro_list *list_of(netlist *n) {
    if (!n->macros) n->macros = macro_list_copy(n->pool, NULL);
    return n->macros;
}

static const char *pin_name(const netlist *n, const macro *m, const macro_pin *pin, char separator) {
    const char *name = pool_printf(n->pool, "%s%c%s", macro_text(n, m->name), separator, macro_text(n, pin->name));
    vec_each (own, &m->ports)
        if (own->name == pin->name && own->width == 1) return name;
    return bus_bit_name(n->pool, name, pin->position);
}

static net_id add_input(builder *b, macro_pin *pin) {
    net_id input = builder_inner_net(b);
    builder_name(b, input, macro_text(b->netlist, pin->port));
    builder_input(b, input);
    pin->port = names_add(b->netlist->names, builder_net_name(b, input));
    return input;
}

/* Yosys's own instances are named after their line, which several may share. */
static name_id unused_name(netlist *n, name_id wish) {
    name_id name = wish;
    for (size_t i = 0, number = 1; i < macro_count(n); i++)
        if (n->macros->cut.at[i].name == name)
            name = names_add(n->names, pool_printf(n->pool, "%s#%zu", macro_text(n, wish), ++number));
    return name;
}

void macro_cut(builder *b, macro_draft *m) {
    netlist *n = b->netlist;
    b->here = m->cell->where;
    b->block = m->cell->block;
    m->record.name = unused_name(n, m->record.name);
    net_id *sites = NEW_ARRAY(n->pool, net_id, m->nets.count);
    builder_begin_instance(b);
    for (size_t i = 0; i < m->nets.count; i++) {
        macro_pin *pin = &m->record.pins.at[i];
        pin->port = names_add(n->names, pin_name(n, &m->record, pin, ':'));
        if (!pin->is_output) {
            builder_output(b, pin->port, m->nets.at[i]);
            continue;
        }
        net_id input = add_input(b, pin);
        builder_name(b, sites[i] = builder_inner_net(b), pin_name(n, &m->record, pin, '.'));
        builder_gate(b, sites[i], GATE_BUF, &input, 1);
    }
    builder_end_instance(b);
    for (size_t i = 0; i < m->nets.count; i++)
        if (sites[i]) builder_gate(b, m->nets.at[i], GATE_BUF, &sites[i], 1);
    macro_list *list = list_of(n);
    vec_push(n->pool, &list->cut, m->record);
}

void macro_note_treatment(builder *b, const cell_instance *cell, const char *treatment) {
    netlist *n = b->netlist;
    macro_list *list = list_of(n);
    vec_push(
        n->pool, &list->notes,
        (macro_note){names_add(n->names, cell->name), names_add(n->names, cell->type), names_add(n->names, treatment)});
}
