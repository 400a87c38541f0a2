/* Parses Yosys's JSON into modules, and chooses for each bit the name that its driver gets. */
#include <stdlib.h>
#include <string.h>

#include "formats/core/port_groups.h"
#include "formats/hdl/netlists.h"
#include "formats/yosys/design.h"
#include "formats/yosys/job_state.h"
#include "formats/yosys/json_values.h"
#include "netlist/bus.h"

enum { LARGEST_INDEX = 1 << 30 };

/* Which of a bit's names its driver gets: the highest, and of equals the one declared first. */
typedef enum { AN_ALIAS = 1, AN_OUTPUT, A_WIRE, HAS_INIT, A_REGISTER, AN_INOUT, AN_INPUT } name_claim;

typedef struct {
    size_t label;
    name_claim claim;
    start_value start;
    uint32_t driver; /* a cell, from 1 */
} bit_record;

typedef struct {
    json_values values;
    pool *pool, *scratch;
    design_module *module;
    hash_map bit_numbers;
    VEC(bit_record) bits;
    text name;
} parser;

static const json_t *object_in(const parser *r, const json_t *parent, const char *key, const char *owner, place where) {
    const json_t *member = json_object_get(parent, key);
    if (!json_is_object(parent) || (member && !json_is_object(member)))
        fail_at(r->pool, where, "'%s' must be an object, and so must its \"%s\"", owner, key);
    return member;
}

static const json_t *bit_list(const parser *r, const json_t *bits, const char *owner, place where) {
    if (!json_is_array(bits)) fail_at(r->pool, where, "the bits of '%s' must be an array", owner);
    return bits;
}

static net_id bit_of(parser *r, const json_t *bit, const char *owner, place where) {
    static const char constants[] = "01xz";
    if (json_is_integer(bit)) {
        net_id number = *map_at(&r->bit_numbers, (uint64_t)json_integer_value(bit), (net_id)r->bits.count);
        if (number == r->bits.count) vec_push(r->scratch, &r->bits, (bit_record){.start = START_UNKNOWN});
        return number;
    }
    const char *constant = json_string_length(bit) == 1 ? strchr(constants, json_string_value(bit)[0]) : NULL;
    if (!constant) fail_at(r->pool, where, "a bit of '%s' must be a number, \"0\", \"1\", \"x\" or \"z\"", owner);
    return BIT_0 + (net_id)(constant - constants);
}

static json_int_t number_in(const parser *r, const json_t *wire, const char *key, const char *owner) {
    const json_t *value = json_object_get(wire, key);
    if (value && !json_is_integer(value) && !json_is_boolean(value))
        fail_at(r->pool, r->module->where, "the \"%s\" of '%s' must be an integer", key, owner);
    return json_is_true(value) ? 1 : json_integer_value(value);
}

static declared_port range_of(const parser *r, const char *name, const json_t *wire, size_t width) {
    json_int_t low = number_in(r, wire, "offset", name);
    if (!*name || low > LARGEST_INDEX || low < -LARGEST_INDEX || width >= LARGEST_INDEX)
        fail_at(r->pool, r->module->where, "the signal '%s' needs a name, and indices below %d", name, LARGEST_INDEX);
    int32_t first = (int32_t)low, last = first + (int32_t)width - 1;
    bool rises = number_in(r, wire, "upto", name) != 0;
    return (declared_port){.name = name,
                           .left = rises ? first : last,
                           .right = rises ? last : first,
                           .is_vector = width > 1,
                           .is_signed = number_in(r, wire, "signed", name) != 0};
}

static const char *bit_name(parser *r, const declared_port *range, size_t position) {
    if (!range->is_vector) return range->name;
    r->name.count = 0;
    text_printf(&r->name, "%s[%d]", range->name, (int32_t)bus_index_at(range->left, range->right, (int64_t)position));
    return json_keep(&r->values, r->name.at, r->name.count);
}

static place place_of(parser *r, const json_t *object) {
    place source = r->values.job ? json_source_place(&r->values, object) : NOWHERE;
    return source.line ? source : r->module->where;
}

static void stake_claim(parser *r, size_t position, name_claim claim) {
    const label *own = &r->module->labels.at[position];
    bit_record *bit = &r->bits.at[own->bit];
    place rival = r->module->labels.at[bit->label].where;
    bool earlier = own->where.line < rival.line || (own->where.line == rival.line && own->where.column < rival.column);
    if (claim < bit->claim || (claim == bit->claim && !earlier)) return;
    bit->claim = claim;
    bit->label = position;
}

static port_direction direction_of(const parser *r, const char *name, const json_t *port_object) {
    static const char *const words[] = {[PORT_INPUT] = "input", [PORT_OUTPUT] = "output", [PORT_INOUT] = "inout"};
    const char *word = json_string_value(json_object_get(port_object, "direction"));
    for (port_direction d = PORT_INPUT; word && d <= PORT_INOUT; d++)
        if (strcmp(word, words[d]) == 0) return d;
    fail_at(r->pool, r->module->where, "the direction of the port '%s' must be input, output or inout", name);
}

static void parse_port(parser *r, const char *name, const json_t *port_object, const json_t *wire) {
    design_module *m = r->module;
    const json_t *bits = bit_list(r, json_object_get(port_object, "bits"), name, m->where);
    design_port own = {range_of(r, name, port_object, json_array_size(bits)), direction_of(r, name, port_object),
                       m->labels.count, json_array_size(bits), json_flag(wire, RENAMED_ATTRIBUTE)};
    own.declared.is_output = own.direction == PORT_OUTPUT;
    if (names_add(m->port_names, name) <= m->ports.count) fail_at(r->pool, m->where, "two ports are named '%s'", name);
    vec_push(r->pool, &m->ports, own);
    place where = place_of(r, wire);
    for (size_t i = 0; i < own.width; i++) {
        vec_push(r->pool, &m->labels,
                 (label){.name = bit_name(r, &own.declared, i),
                         .bit = bit_of(r, json_array_get(bits, i), name, m->where),
                         .direction = own.direction,
                         .where = where});
        stake_claim(r, m->labels.count - 1,
                    own.direction == PORT_OUTPUT  ? AN_OUTPUT
                    : own.direction == PORT_INOUT ? AN_INOUT
                                                  : AN_INPUT);
    }
}

/* Yosys's temporaries, some of which it does not mark as such. */
static bool is_hidden(const char *key, const json_t *object) {
    const json_t *mark = json_object_get(object, "hide_name");
    if (mark ? json_integer_value(mark) != 0 : key[0] == '$') return true;
    if (strstr(key, UNNAMED_GATE_PREFIX)) return true;
    return strstr(key, "$func$") || strstr(key, "$mem2reg") || strstr(key, "$bitselwrite$");
}

static bool is_kept(const json_t *object) { return json_flag(object, "keep") && !json_flag(object, COUNTED_ATTRIBUTE); }

static void parse_wire(parser *r, const char *key, const json_t *wire) {
    design_module *m = r->module;
    const char *init = json_digits(&r->values, json_attribute(wire, "init"));
    const json_t *bits = bit_list(r, json_object_get(wire, "bits"), key, m->where);
    size_t width = json_array_size(bits), digits = init ? strlen(init) : 0;
    for (size_t i = 0; i < width && i < digits; i++) {
        net_id bit = bit_of(r, json_array_get(bits, i), key, m->where);
        if (strchr("01", init[digits - 1 - i])) r->bits.at[bit].start = init[digits - 1 - i] == '1' ? START_1 : START_0;
    }
    if (is_hidden(key, wire)) return;
    declared_port range = range_of(r, json_name(&r->values, key), wire, width);
    if (range.is_signed || range.left < range.right) vec_push(r->pool, &m->unusual, range);
    name_id port_number = names_find(m->port_names, range.name, strlen(range.name));
    const design_port *as_port = port_number ? &m->ports.at[port_number - 1] : NULL;
    name_claim claim = json_flag(wire, REGISTER_ATTRIBUTE) ? A_REGISTER
                       : json_flag(wire, ALIAS_ATTRIBUTE)  ? AN_ALIAS
                       : as_port                           ? AN_OUTPUT
                       : init                              ? HAS_INIT
                                                           : A_WIRE;
    label own = {.kept = is_kept(wire),
                 .is_foreign = r->values.job && json_flag(wire, FOREIGN_ATTRIBUTE),
                 .was_flattened = json_attribute(wire, "hdlname") != NULL,
                 .where = place_of(r, wire)};
    for (size_t i = 0; i < (as_port ? as_port->width : width); i++) {
        if (!as_port) {
            own.name = bit_name(r, &range, i);
            own.bit = bit_of(r, json_array_get(bits, i), key, m->where);
            vec_push(r->pool, &m->labels, own);
        }
        size_t position = as_port ? as_port->first_label + i : m->labels.count - 1;
        m->labels.at[position].kept = own.kept;
        stake_claim(r, position, claim);
    }
}

static const char *line_name(parser *r, place source) {
    const char *slash = strrchr(source.file, '/');
    r->name.count = 0;
    text_printf(&r->name, "%s:%zu", slash ? slash + 1 : source.file, source.line);
    return json_keep(&r->values, r->name.at, r->name.count);
}

static void parse_parameters(parser *r, cell_instance *cell, const json_t *parameters) {
    const char *key;
    const json_t *value;
    json_object_foreach((json_t *)parameters, key, value) {
        const char *digits = json_digits(&r->values, value), *string = json_string_value(value);
        if (!digits && !string) fail_at(r->pool, cell->where, "the parameter %s must be a string or an integer", key);
        size_t length = json_string_length(value), lead = string ? strspn(string, "01xz") : 0;
        /* Yosys puts a blank after text that could be taken for digits. */
        if (!digits && lead + strspn(string + lead, " ") == length) length--;
        vec_push(r->pool, &cell->parameters,
                 (cell_parameter){json_name(&r->values, key), digits ? digits : json_keep(&r->values, string, length),
                                  !digits});
    }
}

static const char *setting_of(parser *r, const json_t *object) {
    const char *key;
    const json_t *value;
    json_object_foreach(json_object_get(object, "attributes"), key, value) {
        if (*key >= 'A' && *key <= 'Z') return json_name(&r->values, key);
    }
    return NULL;
}

static void parse_cell(parser *r, const char *key, const json_t *object) {
    place source = json_source_place(&r->values, object);
    cell_instance cell = {.where = r->values.job ? source : json_key_place(&r->values, key), .start = START_UNKNOWN};
    const char *type = json_string_value(json_object_get(object, "type")), *pin;
    if (!type || !*type) fail_at(r->pool, cell.where, "the cell '%s' has no type", key);
    cell.type = json_name(&r->values, type);
    cell.incidental = r->values.job && type[0] == '$' && is_hidden(key, object) && !json_flag(object, CELL_ATTRIBUTE);
    const char *sources = json_string_value(json_attribute(object, "src"));
    cell.is_model = cell.incidental && sources && strstr(sources, MODEL_SOURCE);
    if (is_hidden(key, object) && source.line)
        cell.name = line_name(r, source);
    else if (!cell.incidental)
        cell.name = json_name(&r->values, key);
    const char *suffix = cell.name ? strstr(cell.name, INSTANCE_SUFFIX) : NULL;
    if (suffix) cell.name = pool_printf(r->pool, "%.*s", (int)(suffix - cell.name), cell.name);
    parse_parameters(r, &cell, object_in(r, object, "parameters", key, cell.where));
    const json_t *connections = object_in(r, object, "connections", key, cell.where), *bits;
    json_object_foreach((json_t *)connections, pin, bits) {
        const char *name = json_name(&r->values, pin);
        for (uint32_t i = 0; i < json_array_size(bit_list(r, bits, key, cell.where)); i++) {
            net_id bit = bit_of(r, json_array_get(bits, i), key, cell.where);
            vec_push(r->pool, &cell.pins, (cell_pin){name, i, bit});
            if (strcmp(name, "Q") == 0) cell.start = r->bits.at[bit].start;
        }
    }
    vec_push(r->pool, &r->module->cells, (design_cell){cell, is_kept(object), setting_of(r, object)});
}

static void give_line(parser *r, cell_instance *cell, place where) {
    cell->where = where;
    cell->name = line_name(r, where);
}

/* Yosys gives no line to some gates, such as a memory's decoder. They take that of the gate or the signal they feed. */
static void spread_lines(parser *r) {
    design_module *m = r->module;
    u32_vec todo = {0};
    for (uint32_t i = 0; i < m->cells.count; i++)
        if (m->cells.at[i].cell.name) vec_push(r->scratch, &todo, i);
    for (uint32_t i = 0; i < m->cells.count; i++)
        vec_each (pin, &m->cells.at[i].cell.pins)
            if (strcmp(pin->name, "Y") == 0) r->bits.at[pin->net].driver = i + 1;
    vec_each (l, &m->labels) {
        uint32_t driver = r->bits.at[l->bit].driver;
        if (!driver || m->cells.at[driver - 1].cell.name) continue;
        give_line(r, &m->cells.at[driver - 1].cell, l->where);
        vec_push(r->scratch, &todo, driver - 1);
    }
    for (size_t i = 0; i < todo.count; i++) {
        const cell_instance *reader = &m->cells.at[todo.at[i]].cell;
        vec_each (pin, &reader->pins) {
            uint32_t driver = r->bits.at[pin->net].driver;
            if (!driver || m->cells.at[driver - 1].cell.name || !reader->where.file) continue;
            give_line(r, &m->cells.at[driver - 1].cell, reader->where);
            vec_push(r->scratch, &todo, driver - 1);
        }
    }
    vec_each (own, &m->cells) {
        if (!own->cell.name) give_line(r, &own->cell, m->where);
        if (!own->cell.where.file) own->cell.where = m->where;
    }
}

static net_id last_bit(const cell_instance *cell) { return cell->pins.count ? vec_last(&cell->pins).net : NO_NET; }

/* Yosys's own order is an accident of its names. A gate's last pin is its output. */
static int in_source_order(const void *a, const void *b) {
    const cell_instance *x = &((const design_cell *)a)->cell, *y = &((const design_cell *)b)->cell;
    if (x->where.line != y->where.line) return x->where.line < y->where.line ? -1 : 1;
    if (last_bit(x) != last_bit(y)) return last_bit(x) < last_bit(y) ? -1 : 1;
    return strcmp(x->name, y->name);
}

static bool has_wire_cells(const design_module *m) {
    vec_each (own, &m->cells)
        if (strcmp(own->cell.type, WIRE_TYPE) == 0) return true;
    return false;
}

/* Where lowering joins two bits, their names compete again. */
static void lower_module(parser *r, const char *only_type) {
    design_module *m = r->module;
    net_id declared = m->bit_count = (net_id)r->bits.count;
    size_t labels = m->labels.count;
    m->keeps_operators = !only_type && r->values.job->facts->keeps_operators;
    if (!only_type) m->array_use = r->values.job->facts->array_use;
    design_lower(r->pool, m, only_type);
    while (r->bits.count < m->bit_count) vec_push(r->scratch, &r->bits, (bit_record){.start = START_UNKNOWN});
    for (net_id bit = FIRST_BIT; bit < declared; bit++) {
        bit_record own = r->bits.at[bit];
        if (!own.claim || m->labels.at[own.label].bit == bit) continue;
        r->bits.at[bit].claim = 0;
        stake_claim(r, own.label, own.claim);
    }
    for (; labels < m->labels.count; labels++) stake_claim(r, labels, A_REGISTER);
}

static void parse_module(parser *r, design_module *m, const json_t *object) {
    r->module = m;
    r->bits.count = 0;
    map_clear(&r->bit_numbers);
    while (r->bits.count < FIRST_BIT) vec_push(r->scratch, &r->bits, (bit_record){.start = START_UNKNOWN});
    const char *title = json_string_value(json_attribute(object, "hdlname")), *key;
    m->title = title ? json_name(&r->values, title) : m->name;
    m->is_black_box = json_flag(object, "blackbox");
    m->is_marked_top = json_flag(object, "top");
    m->port_names = names_new(r->pool);
    const json_t *ports = object_in(r, object, "ports", m->name, m->where), *member;
    const json_t *wires = object_in(r, object, "netnames", m->name, m->where);
    const json_t *cells = object_in(r, object, "cells", m->name, m->where);
    json_object_foreach((json_t *)ports, key, member)
        parse_port(r, json_name(&r->values, key), member, json_object_get(wires, key));
    m->port_bits = m->labels.count;
    cell_instance defaults = {.where = m->where};
    parse_parameters(r, &defaults, object_in(r, object, "parameter_default_values", m->name, m->where));
    vec_each (own, &defaults.parameters) vec_push(r->pool, &m->parameters, *own);
    json_object_foreach((json_t *)wires, key, member) parse_wire(r, key, member);
    json_object_foreach((json_t *)cells, key, member) parse_cell(r, key, member);
    if (r->values.job && r->values.job->facts) lower_module(r, NULL);
    if (!r->values.job && has_wire_cells(m)) lower_module(r, WIRE_TYPE);
    if (r->values.job) spread_lines(r);
    if (r->values.job && m->cells.count) qsort(m->cells.at, m->cells.count, sizeof *m->cells.at, in_source_order);
    m->bit_count = (net_id)r->bits.count;
    for (net_id bit = FIRST_BIT; bit < m->bit_count; bit++)
        if (r->bits.at[bit].claim) m->labels.at[r->bits.at[bit].label].primary = true;
    design_restore_routed_rams(r->pool, m);
}

design *design_parse(pool *p, const char *file_name, const char *bytes, size_t size, const yosys_job *job) {
    pool *scratch = pool_new(p);
    const json_t *root = json_parse(scratch, file_name, bytes, size, "this is not valid JSON"), *object;
    parser r = {.values = {p, job, names_new(p), {.pool = scratch}, bytes, bytes + size, {file_name, 1, 1}},
                .pool = p,
                .scratch = scratch,
                .bit_numbers.pool = scratch,
                .name.pool = scratch};
    json_t *modules = json_object_get(root, "modules");
    if (!json_is_object(modules))
        fail_at(p, r.values.here, "there is no object \"modules\": this is not a netlist from Yosys's write_json");
    design *d = NEW(p, design);
    d->names = names_new(p);
    const char *key;
    json_object_foreach(modules, key, object) {
        pool_poll(p);
        design_module m = {.name = json_name(&r.values, key)};
        m.where = job ? json_source_place(&r.values, object) : json_key_place(&r.values, key);
        if (!m.where.file) m.where.file = file_name;
        if (names_add(d->names, m.name) <= d->modules.count)
            fail_at(p, m.where, "the module '%s' needs a name of its own", m.name);
        parse_module(&r, &m, object);
        vec_push(p, &d->modules, m);
    }
    pool_free(scratch);
    return d;
}
