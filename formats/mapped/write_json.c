/* Writes a mapped netlist as Yosys's JSON, which nextpnr reads too. A net's number there is its own. */
#include <string.h>

#include "base/json.h"
#include "formats/cells/io_cells.h"
#include "formats/core/net_names.h"
#include "formats/mapped/mapped.h"
#include "formats/yosys/json_cells.h"
#include "formats/yosys/yosys.h"

static const char *const direction_words[] = {[PORT_INPUT] = "input", [PORT_OUTPUT] = "output", [PORT_INOUT] = "inout"};

typedef struct {
    pool *pool;
    text *out;
    name_table *taken; /* by ports, nets and cells, which Yosys keeps in one space */
    size_t members;
} writer;

static void put_member(writer *w, const char *name, json_t *value) {
    pool *scratch = pool_new(w->pool);
    json_owned(scratch, value);
    text_put(w->out, w->members++ ? ",\n      " : "\n      ");
    yosys_put_json_name(w->out, name);
    text_put(w->out, ": ");
    json_append(w->out, value, 0);
    pool_free(scratch);
}

static void begin_section(writer *w, const char *before, const char *name) {
    text_printf(w->out, "%s\n    \"%s\": {", before, name);
    w->members = 0;
}

static json_t *json_net(net_id net) {
    return mapped_is_constant(net) ? json_stringn(&"01xz"[net - BIT_0], 1) : json_integer(net);
}

/* A stub's ports have no nets, and take numbers from *unconnected. */
static json_t *json_wire(const mapped_port *own, net_id *unconnected) {
    const declared_port *range = &own->declared;
    json_t *bits = json_array();
    vec_each (net, &own->nets) json_array_append_new(bits, json_net(*net ? *net : (*unconnected)++));
    bool rises = range->is_vector && range->left < range->right;
    return json_pack("{si si si so}", "offset", rises ? range->left : range->right, "upto", rises, "signed",
                     range->is_signed, "bits", bits);
}

static void write_ports(writer *w, const char *module, const char *attribute, const mapped_port_vec *ports) {
    yosys_put_json_name(w->out, module);
    begin_section(w, pool_printf(w->pool, ": {\n    \"attributes\": {\"%s\": 1},", attribute), "ports");
    net_id unconnected = FIRST_BIT;
    vec_each (own, ports) {
        json_t *wire = json_pack("{ss}", "direction", direction_words[own->direction]);
        json_object_update_new(wire, json_wire(own, &unconnected));
        put_member(w, own->declared.name, wire);
    }
}

static void write_cell(writer *w, const mapped_cell *own) {
    const cell_instance *cell = &own->cell;
    json_t *object = json_of_cell(w->pool, cell);
    for (size_t i = 0; i < cell->pins.count; i++) {
        const cell_pin *pin = &cell->pins.at[i];
        /* nextpnr would try to route from a pin of the package that is called an output. */
        port_direction direction = io_is_inout_pin(cell->type, pin->name) ? PORT_INOUT : own->profile->directions[i];
        json_connect(w->pool, object, pin->name, direction_words[direction], json_net(pin->net));
    }
    put_member(w, net_names_fresh(w->pool, w->taken, cell->name), object);
}

/* Returns, for each net, whether its name is that of a port's bit which it is connected to. */
static bool *write_port_nets(writer *w, const mapped_netlist *m) {
    bool *is_named = NEW_ARRAY(w->pool, bool, m->net_names.count);
    net_id unconnected = FIRST_BIT;
    vec_each (own, &m->ports) {
        names_add(w->taken, own->declared.name);
        put_member(w, own->declared.name, json_wire(own, &unconnected));
        for (size_t i = 0; i < own->nets.count; i++) {
            const char *bit = mapped_port_bit(w->pool, &own->declared, i), *name = m->net_names.at[own->nets.at[i]];
            names_add(w->taken, bit);
            is_named[own->nets.at[i]] |= name && strcmp(name, bit) == 0;
        }
    }
    return is_named;
}

static void write_nets(writer *w, const mapped_netlist *m) {
    const bool *is_named = write_port_nets(w, m);
    const start_value *starts = mapped_start_values(w->pool, m);
    for (net_id net = FIRST_BIT; net < m->net_names.count; net++) {
        const char *name = m->net_names.at[net];
        if ((!name || is_named[net]) && starts[net] == START_UNKNOWN) continue;
        json_t *wire = json_pack("{si s[o]}", "hide_name", !name, "bits", json_net(net));
        if (starts[net] != START_UNKNOWN)
            json_object_set_new(wire, "attributes", json_pack("{ss}", "init", starts[net] == START_1 ? "1" : "0"));
        put_member(w, net_names_fresh(w->pool, w->taken, name ? name : "state"), wire);
    }
}

void mapped_write_json(text *out, const mapped_netlist *m) {
    pool *p = pool_new(out->pool);
    writer w = {p, out, names_new(p), 0};
    text_put(out, "{\"creator\": \"ftx " FTX_VERSION "\", \"modules\": {\n  ");
    vec_each (stub, &m->stubs) {
        write_ports(&w, stub->name, "blackbox", &stub->ports);
        begin_section(&w, "\n    },", "parameter_default_values");
        vec_each (own, &stub->defaults) put_member(&w, own->name, json_of_parameter(p, own));
        text_put(out, "\n    }\n  },\n  ");
    }
    write_ports(&w, m->name, "top", &m->ports);
    begin_section(&w, "\n    },", "netnames");
    write_nets(&w, m);
    begin_section(&w, "\n    },", "cells");
    vec_each (own, &m->cells) write_cell(&w, own);
    text_put(out, "\n    }\n  }\n}}\n");
    pool_free(p);
}
