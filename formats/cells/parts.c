/* Reads the pins and parameters of a vendor's cell, and places the primitives that it consists of. */
#include "formats/cells/parts.h"

#include <string.h>

#include "formats/cells/primitives.h"

compound compound_begin(pool *p, builder *b, const cell_instance *cell) {
    b->here = cell->where;
    b->block = cell->block;
    return (compound){p, b, cell};
}

const cell_parameter *cell_parameter_named(const cell_instance *cell, const char *name) {
    vec_each (parameter, &cell->parameters)
        if (strcmp(parameter->name, name) == 0) return parameter;
    return NULL;
}

bool compound_bit(const compound *c, const char *parameter, size_t position) {
    const cell_parameter *given = cell_parameter_named(c->cell, parameter);
    if (!given) return false;
    size_t length = strspn(given->value, "01");
    if (given->is_text || given->value[length])
        fail_at(c->pool, c->cell->where, "the parameter %s of '%s' must be binary digits", parameter, c->cell->name);
    return position < length && given->value[length - 1 - position] == '1';
}

net_id compound_input(const compound *c, const char *pin) {
    net_id net = cell_net(c->cell, pin, 0);
    if (net) return net;
    net = builder_inner_net(c->builder);
    builder_refuse(c->builder, net,
                   pool_printf(c->pool, "nothing drives %s of the %s '%s'", pin, c->cell->type, c->cell->name));
    return net;
}

net_id compound_input_or(const compound *c, const char *pin, bool open_value) {
    net_id net = cell_net(c->cell, pin, 0);
    if (net) return net;
    net = builder_inner_net(c->builder);
    builder_constant(c->builder, net, open_value ? START_1 : START_0);
    return net;
}

net_id compound_site(const compound *c, net_id net, const char *role) {
    if (!net) net = builder_inner_net(c->builder);
    char *name = pool_printf(c->pool, "%s.%s", c->cell->name, role);
    builder_name(c->builder, net, name);
    pool_release(name);
    return net;
}

net_id compound_part(const compound *c, const char *type, net_id output, const cell_pin *pins) {
    cell_instance part = *c->cell;
    part.start = START_UNKNOWN;
    part.keeps_x = true;
    part.pins.at = (cell_pin *)pins;
    for (part.pins.count = 0; pins[part.pins.count].name;) part.pins.count++;
    primitive kind = primitive_of(type);
    primitive_place(c->pool, c->builder, &kind, &part, output);
    return output;
}
