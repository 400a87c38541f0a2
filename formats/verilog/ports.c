/* Names the top module's ports, and each of their bits, in Verilog. */
#include "formats/verilog/ports.h"

#include "formats/core/port_groups.h"
#include "netlist/bus.h"

static const char **references(pool *p, const port_groups *groups, const char *const *identifiers,
                               const port_member *members, size_t count) {
    const char **found = NEW_ARRAY(p, const char *, count);
    for (size_t i = 0; i < count; i++) {
        found[i] = identifiers[members[i].port];
        if (groups->ports.at[members[i].port].is_vector) found[i] = bus_bit_name(p, found[i], members[i].index);
    }
    return found;
}

top_ports top_ports_new(scope *s, const netlist *n) {
    pool *p = s->pool;
    port_groups groups = port_groups_new(p, n);
    const char **identifiers = NEW_ARRAY(p, const char *, groups.ports.count);
    const char **names = port_groups_names(p, &groups);
    top_ports top = {0};
    for (size_t i = 0; i < groups.ports.count; i++) {
        const declared_port *shape = &groups.ports.at[i];
        identifiers[i] = identifier_exact(s, names[i]);
        vec_push(p, &top.declarations,
                 pool_printf(p, "%s%s wire %s%s%s", names[i] == shape->name ? "" : "(* " RENAMED_ATTRIBUTE " *) ",
                             port_direction_word(shape), shape->is_signed ? "signed " : "",
                             shape->is_vector ? pool_printf(p, "[%d:%d] ", shape->left, shape->right) : "",
                             identifiers[i]));
    }
    if (groups.has_clock) top.clock = *references(p, &groups, identifiers, &groups.clock, 1);
    top.inputs = references(p, &groups, identifiers, groups.inputs, n->inputs.count);
    top.outputs = references(p, &groups, identifiers, groups.outputs, n->outputs.count);
    top.enables = NEW_ARRAY(p, node_id, n->outputs.count);
    top.is_inout = NEW_ARRAY(p, bool, n->outputs.count);
    for (size_t i = 0; i < n->outputs.count; i++) {
        top.is_inout[i] = !groups.ports.at[groups.outputs[i].port].is_output;
        uint32_t enable = groups.outputs[i].enable;
        top.enables[i] = enable ? n->outputs.at[enable - 1].node : NO_NODE;
        if (!enable && groups.ports.at[groups.outputs[i].port].is_pad) top.outputs[i] = NULL;
    }
    return top;
}
