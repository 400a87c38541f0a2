/* Gives the black boxes of a BLIF file the form of Yosys's empty modules, for the cell placer. */
#include "formats/blif_stubs.h"

#include <string.h>

#include "netlist/bus.h"

/* Bits that are listed upward from a[0] make one port. An inout is listed twice. */
static void add_bit(pool *p, design_module *m, const char *name, port_direction direction) {
    vec_each (own, &m->ports)
        for (size_t i = 0; i < own->width; i++) {
            if (strcmp(m->labels.at[own->first_label + i].name, name) != 0) continue;
            if (own->direction != direction) own->direction = PORT_INOUT;
            return;
        }
    int32_t index = 0;
    size_t stem = bus_split(name, strlen(name), &index);
    design_port *last = m->ports.count ? &vec_last(&m->ports) : NULL;
    bool goes_on = last && last->declared.is_vector && last->direction == direction &&
                   bus_has_bit(last->declared.name, name, &index) && (size_t)index == last->width;
    if (!goes_on) {
        bool is_vector = stem && !index;
        name_id id = names_intern(m->port_names, name, is_vector ? stem : strlen(name));
        if (id <= m->ports.count)
            fail_at(p, m->where, "the black box '%s' has two ports named like '%s'", m->name, name);
        vec_push(p, &m->ports,
                 (design_port){
                     {names_text(m->port_names, id), .is_vector = is_vector}, direction, m->labels.count, 0, false});
    }
    vec_last(&m->ports).width++;
    vec_push(p, &m->labels, (label){.name = name, .direction = direction});
}

static void add_ports(pool *p, design_module *m, blif_lines lines) {
    blif_next_line(&lines);
    m->where = blif_place(&lines, lines.words.at[0]);
    while (blif_next_line(&lines) && !blif_word_is(lines.words.at[0], ".end") &&
           !blif_word_is(lines.words.at[0], ".model")) {
        bool reads = blif_word_is(lines.words.at[0], ".inputs") || blif_word_is(lines.words.at[0], ".clock");
        if (!reads && !blif_word_is(lines.words.at[0], ".outputs")) continue;
        for (size_t i = 1; i < lines.words.count; i++)
            add_bit(p, m, blif_string(&lines, lines.words.at[i]), reads ? PORT_INPUT : PORT_OUTPUT);
    }
}

const design *blif_stubs(pool *p, const circuit_file *file, const blif_library *library) {
    design *d = NEW(p, design);
    d->names = names_new(p);
    for (name_id id = 1; id < library->models.count; id++) {
        const blif_model *model = &library->models.at[id];
        if (model->defined || !model->start.at) continue;
        const char *name = names_text(d->names, names_add(d->names, names_text(library->names, id)));
        design_module m = {name, name, .is_black_box = true, .port_names = names_new(p)};
        add_ports(p, &m, blif_lines_at(p, file, model->start));
        vec_push(p, &d->modules, m);
    }
    return d;
}
