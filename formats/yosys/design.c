/* Finds modules and pins in a Yosys design, and chooses its top module. */
#include "formats/yosys/design.h"

#include <stdlib.h>
#include <string.h>

#include "netlist/bus.h"

enum { CANDIDATES_SHOWN = 8 };

const design_module *design_find(const design *d, const char *name) {
    name_id id = names_find(d->names, name, strlen(name));
    return id && !d->modules.at[id - 1].is_black_box ? &d->modules.at[id - 1] : NULL;
}

/* Yosys names the pins of an instance that gives them by position $1, $2 and so on. */
static const design_port *port_named(const design_module *module, const char *name, size_t length) {
    size_t number = names_find(module->port_names, name, length);
    if (!number && name[0] == '$') number = strtoul(name + 1, NULL, 10);
    return number && number <= module->ports.count ? &module->ports.at[number - 1] : NULL;
}

static bool is_supply_port(const design_module *module, const design_port *candidate) {
    vec_each (own, &module->provisos)
        if (is_supply(&own->proviso) && own->label == candidate->first_label + 1) return true;
    return false;
}

/* Liberty gives pins no order. This is the one that Yosys gives them. */
static const design_port *port_in_alphabet(const design_module *module, size_t number) {
    vec_each (own, &module->ports) {
        size_t rank = 1;
        vec_each (other, &module->ports)
            rank += !is_supply_port(module, other) && strcmp(other->declared.name, own->declared.name) < 0;
        if (rank == number && !is_supply_port(module, own)) return own;
    }
    return NULL;
}

bool design_guesses_order(pool *p, const design_module *module, const cell_instance *cell, proviso *guess) {
    if (!module->is_from_liberty || !cell->pins.count || cell->pins.at->name[0] != '$') return false;
    *guess = (proviso){PROVISO_MADE_UP, cell->where,
                       pool_printf(p, "the pins of %s, connected by position, are in alphabetical order", cell->type)};
    return true;
}

const label *design_pin(pool *p, const design_module *module, const cell_instance *cell, const cell_pin *pin) {
    const design_port *own = module->is_from_liberty && pin->name[0] == '$'
                                 ? port_in_alphabet(module, strtoul(pin->name + 1, NULL, 10))
                                 : port_named(module, pin->name, strlen(pin->name));
    size_t position = pin->position == PIN_BY_NAME ? 0 : pin->position;
    size_t bus = bus_split(pin->name, strlen(pin->name), &(int32_t){0});
    if (!own && bus && pin->position == PIN_BY_NAME) {
        own = port_named(module, pin->name, bus);
        while (own && position < own->width &&
               strcmp(module->labels.at[own->first_label + position].name, pin->name) != 0)
            position++;
        if (own && position == own->width) own = NULL;
    }
    if (!own) fail_at(p, cell->where, "'%s' has no port '%s'", module->title, pin->name);
    return position < own->width ? &module->labels.at[own->first_label + position] : NULL;
}

static bool is_named(const top_candidate *c, const char *name) { return name && strcmp(c->name, name) == 0; }

static const char *root_list(pool *p, const top_candidate *candidates, size_t count) {
    text list = {.pool = p};
    for (size_t i = 0, shown = 0; i < count && shown <= CANDIDATES_SHOWN; i++) {
        if (!candidates[i].is_root) continue;
        text_put(&list, shown ? ", " : "");
        text_put(&list, ++shown > CANDIDATES_SHOWN ? "..." : candidates[i].name);
    }
    return text_string(&list);
}

static unsigned claim_of(const top_candidate *c, const read_options *options) {
    if (is_named(c, options->top) && options->top_use != TOP_IF_IN_DOUBT) return 16;
    if (!c->is_root && !c->is_marked) return 0;
    return 1U + 2U * is_named(c, options->top) + 4U * c->in_main_file + 8U * c->is_marked;
}

size_t top_choose(pool *p, const circuit_file *file, const top_candidate *candidates, size_t count) {
    const read_options *options = file->options;
    place where = {.file = file->name};
    size_t best = 0, rivals = 0;
    if (!count) fail_at(p, where, "the file holds no module");
    for (size_t i = 1; i < count; i++) {
        unsigned own = claim_of(&candidates[i], options), so_far = claim_of(&candidates[best], options);
        rivals = own > so_far ? 0 : rivals + (own == so_far);
        if (own > so_far) best = i;
    }
    if (options->top && options->top_use == TOP_REQUIRED && !is_named(&candidates[best], options->top))
        fail_at(p, where, "there is no module '%s'; the top may be %s", options->top, root_list(p, candidates, count));
    if (!claim_of(&candidates[best], options))
        fail_at(p, where, "every module is an instance in some module; name the top with --top");
    if (rivals)
        fail_at(p, where, "the top module may be %s; choose with %s", root_list(p, candidates, count),
                options->source ? "--hardened-top" : "--top");
    return best;
}
