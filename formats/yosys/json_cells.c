/* Writes instances of library cells and macros in Yosys's JSON, and the declarations of black boxes. */
#include "formats/yosys/json_cells.h"

#include <string.h>

#include "formats/macros/written.h"
#include "formats/yosys/yosys.h"

/* Yosys tells text from digits by a blank after it. */
json_t *json_of_parameter(pool *p, const cell_parameter *own) {
    size_t digits = strspn(own->value, "01xz");
    bool is_doubtful = own->is_text && !own->value[digits + strspn(own->value + digits, " ")];
    return json_text(is_doubtful ? pool_printf(p, "%s ", own->value) : own->value);
}

json_t *json_of_cell(pool *p, const cell_instance *cell) {
    json_t *parameters = json_object();
    vec_each (own, &cell->parameters) json_object_set_new(parameters, as_utf8(p, own->name), json_of_parameter(p, own));
    return json_pack("{si so so s{si} s{} s{}}", "hide_name", 0, "type", json_text(cell->type), "parameters",
                     parameters, "attributes", "keep", 1, "port_directions", "connections");
}

void json_connect(pool *p, json_t *cell, const char *pin, const char *direction, json_t *bit) {
    json_t *connections = json_object_get(cell, "connections");
    pin = as_utf8(p, pin);
    if (!json_object_get(connections, pin)) {
        json_object_set_new(connections, pin, json_array());
        json_object_set_new(json_object_get(cell, "port_directions"), pin, json_string(direction));
    }
    json_array_append_new(json_object_get(connections, pin), bit);
}

static json_t *json_of_stub(pool *p, const netlist *n, const macro *stub) {
    json_t *ports = json_object(), *defaults = json_object();
    int next_bit = CONSTANT_1 + 1;
    vec_each (own, &stub->ports) {
        json_t *bits = json_array();
        for (uint32_t i = 0; i < own->width; i++) json_array_append_new(bits, json_integer(next_bit++));
        json_object_set_new(ports, as_utf8(p, macro_text(n, own->name)),
                            json_pack("{ss so}", "direction", own->is_output ? "output" : "input", "bits", bits));
    }
    vec_each (m, &n->macros->cut)
        vec_each (own, &m->parameters) {
            cell_parameter value = macro_parameter_as_read(n, own);
            if (m->type == stub->type && own->is_default)
                json_object_set_new(defaults, as_utf8(p, value.name), json_of_parameter(p, &value));
        }
    return json_pack("{s{si} so so}", "attributes", "blackbox", 1, "parameter_default_values", defaults, "ports",
                     ports);
}

void json_write_stubs(text *out, const netlist *n) {
    pool *p = pool_new(out->pool);
    const macro_list *stubs = macro_stubs(p, n);
    vec_each (m, &stubs->cut) {
        yosys_put_json_name(out, macro_text(n, m->type));
        text_put(out, ": ");
        json_append(out, json_owned(p, json_of_stub(p, n, m)), 0);
        text_put(out, ",\n  ");
    }
    pool_free(p);
}
