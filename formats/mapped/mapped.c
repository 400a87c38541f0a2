/* The nets and ports of a mapped netlist. */
#include "formats/mapped/mapped.h"

#include <string.h>

#include "netlist/bus.h"

mapped_netlist *mapped_new(pool *p, const char *name) {
    mapped_netlist *m = NEW(p, mapped_netlist);
    *m = (mapped_netlist){.pool = p, .name = pool_printf(p, "%s", name)};
    while (m->net_names.count < FIRST_BIT) mapped_net(m, NULL);
    return m;
}

net_id mapped_net(mapped_netlist *m, const char *name) {
    vec_push(m->pool, &m->net_names, name);
    return (net_id)m->net_names.count - 1;
}

const char *mapped_port_bit(pool *p, const declared_port *declared, size_t position) {
    if (!declared->is_vector) return declared->name;
    return bus_bit_name(p, declared->name, bus_index_at(declared->left, declared->right, (int64_t)position));
}

const start_value *mapped_start_values(pool *p, const mapped_netlist *m) {
    start_value *starts = NEW_ARRAY(p, start_value, m->net_names.count);
    for (size_t net = 0; net < m->net_names.count; net++) starts[net] = START_UNKNOWN;
    vec_each (own, &m->cells)
        vec_each (pin, &own->cell.pins)
            if (strcmp(pin->name, "Q") == 0) starts[pin->net] = own->cell.start;
    return starts;
}
