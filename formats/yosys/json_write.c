/* Writes Yosys's JSON. One flat module with a cell for each site, so that reading it gives the same sites. */
#include <stdlib.h>
#include <string.h>

#include "base/json.h"
#include "formats/core/fold.h"
#include "formats/core/net_names.h"
#include "formats/core/pins.h"
#include "formats/core/port_groups.h"
#include "formats/macros/written.h"
#include "formats/yosys/design.h"
#include "formats/yosys/json_cells.h"
#include "formats/yosys/yosys.h"
#include "netlist/bus.h"
#include "netlist/clocks.h"

enum { TRISTATE_PINS = 3 };

/* A node's bit is its number, so 0 and 1 are the constants; other bits follow the nodes'. */
typedef struct {
    pool *pool;
    text *out;
    const netlist *netlist;
    folding *folding;
    uint32_t *bits; /* for each node; an alias has that of the signal behind it */
    uint32_t clock, next_bit;
    name_table *taken;
    hash_map port_bits; /* by name */
    string_vec renamed; /* the entries of renamed outputs among the wires */
    u32_vec pads;       /* the pins of their tristate buffers */
    size_t members, cells, added_sites;
} writer;

void yosys_put_json_name(text *out, const char *name) {
    text_put(out, *name == '\\' || *name == '$' ? "\"\\\\" : "\"");
    for (const unsigned char *c = (const unsigned char *)as_utf8(out->pool, name); *c; c++) {
        if (*c == '"' || *c == '\\') text_char(out, '\\');
        if (*c < ' ')
            text_printf(out, "\\u%04x", *c);
        else
            text_char(out, (char)*c);
    }
    text_char(out, '"');
}

static void begin_member(writer *w) { text_put(w->out, w->members++ ? ",\n      " : "\n      "); }

static void begin_section(writer *w, const char *before, const char *name) {
    text_printf(w->out, "%s\n    \"%s\": {", before, name);
    w->members = 0;
}

static void put_bits(text *out, const uint32_t *bits, size_t count) {
    text_char(out, '[');
    for (size_t i = 0; i < count; i++)
        text_printf(out, bits[i] <= CONSTANT_1 ? "%s\"%u\"" : "%s%u", i ? ", " : "", bits[i]);
    text_char(out, ']');
}

static uint32_t bit_of(const writer *w, node_id id) { return w->bits[folding_signal(w->folding, id)]; }

static size_t width_of(const declared_port *own) {
    return own->is_vector ? (size_t)labs((long)own->left - own->right) + 1 : 1;
}

static size_t position_of(const declared_port *own, port_member member) {
    return own->is_vector ? (size_t)labs((long)member.index - own->right) : 0;
}

static void set_port_bit(writer *w, const port_groups *groups, uint32_t **bits, port_member member, uint32_t bit) {
    const declared_port *own = &groups->ports.at[member.port];
    bits[member.port][position_of(own, member)] = bit;
    const char *name = own->is_vector ? bus_bit_name(w->pool, own->name, member.index) : own->name;
    map_at(&w->port_bits, names_add(w->taken, name), bit);
}

static void put_shape(text *out, const declared_port *own, const uint32_t *bits) {
    int32_t offset = own->left < own->right ? own->left : own->right;
    if (own->is_vector && offset) text_printf(out, "\"offset\": %d, ", offset);
    if (own->is_vector && own->left < own->right) text_put(out, "\"upto\": 1, ");
    if (own->is_signed) text_put(out, "\"signed\": 1, ");
    text_put(out, "\"bits\": ");
    put_bits(out, bits, width_of(own));
}

static void write_port(writer *w, const declared_port *own, const char *name, const uint32_t *bits) {
    const char *written = as_utf8(w->pool, name);
    if (written != name) warn_at(w->pool, NOWHERE, "the port '%s' is written in UTF-8, as '%s'", name, written);
    names_add(w->taken, name);
    begin_member(w);
    yosys_put_json_name(w->out, name);
    text_printf(w->out, ": {\"direction\": \"%s\", ", port_direction_word(own));
    put_shape(w->out, own, bits);
    text_char(w->out, '}');
}

static void mark_renamed(writer *w, const declared_port *own, const char *name, const uint32_t *bits) {
    text entry = {.pool = w->pool};
    yosys_put_json_name(&entry, name);
    text_put(&entry, ": {\"hide_name\": 0, ");
    put_shape(&entry, own, bits);
    text_put(&entry, ", \"attributes\": {\"" RENAMED_ATTRIBUTE "\": 1}}");
    vec_push(w->pool, &w->renamed, entry.at);
}

static void write_ports(writer *w) {
    netlist n = macro_ports_hidden(w->pool, w->netlist);
    n.held.count = 0;
    if (!n.cells.count) n.clock = NULL; /* it would be read back as an input */
    port_groups groups = port_groups_new(w->pool, &n);
    uint32_t **bits = NEW_ARRAY(w->pool, uint32_t *, groups.ports.count);
    for (size_t i = 0; i < groups.ports.count; i++) {
        const declared_port *own = &groups.ports.at[i];
        bits[i] = NEW_ARRAY(w->pool, uint32_t, width_of(own));
        for (size_t j = 0; j < width_of(own) && (!own->is_output || own->is_pad); j++) bits[i][j] = w->next_bit++;
    }
    if (groups.has_clock) set_port_bit(w, &groups, bits, groups.clock, w->clock);
    for (size_t i = 0; i < n.inputs.count; i++) set_port_bit(w, &groups, bits, groups.inputs[i], n.inputs.at[i]);
    for (size_t i = 0; i < n.outputs.count; i++) {
        port_member member = groups.outputs[i];
        const declared_port *own = &groups.ports.at[member.port];
        uint32_t value = bit_of(w, n.outputs.at[i].node);
        if (!own->is_pad) set_port_bit(w, &groups, bits, member, value);
        if (!member.enable) continue;
        uint32_t enable = bit_of(w, n.outputs.at[member.enable - 1].node);
        u32_append(w->pool, &w->pads, (uint32_t[]){value, enable, bits[member.port][position_of(own, member)]},
                   TRISTATE_PINS);
    }
    name_table *port_names = names_new(w->pool);
    const char **wishes = port_groups_names(w->pool, &groups);
    for (size_t i = 0; i < groups.ports.count; i++) {
        const declared_port *own = &groups.ports.at[i];
        const char *name = net_names_fresh(w->pool, port_names, wishes[i]);
        if (strcmp(name, wishes[i]) != 0)
            warn_at(w->pool, NOWHERE, "the port '%s' is written as '%s'", own->name, name);
        write_port(w, own, name, bits[i]);
        if (wishes[i] != own->name) mark_renamed(w, own, name, bits[i]);
    }
}

/* `pins` has a letter for each bit, but for a table, all of whose inputs are A. */
static void write_cell(writer *w, const char *type, const char *parameters, const char *pins, const u32_vec *bits) {
    begin_member(w);
    text_printf(w->out, "\"$cell%zu\": {\"hide_name\": 1, \"type\": \"%s\", \"parameters\": {%s}, \"connections\": {",
                w->cells++, type, parameters);
    for (size_t first = 0, count; *pins; pins++, first += count) {
        count = *parameters && !first ? bits->count - 1 : 1;
        text_printf(w->out, "%s\"%c\": ", first ? ", " : "", *pins);
        put_bits(w->out, bits->at + first, count);
    }
    text_put(w->out, "}}");
}

static void write_table(writer *w, const cover *c, const u32_vec *bits) {
    const truth_table a = pin_truth[0], b = pin_truth[1], sum = cover_truth(c->rows.at, c->row_count, c->pins.count);
    const truth_table truth = c->value ? sum : ~sum;
    const struct {
        truth_table truth;
        const char *type, *pins;
    } gates[] = {{~a, "$_NOT_", "AY"},         {a & b, "$_AND_", "ABY"},     {~(a & b), "$_NAND_", "ABY"},
                 {a | b, "$_OR_", "ABY"},      {~(a | b), "$_NOR_", "ABY"},  {a ^ b, "$_XOR_", "ABY"},
                 {~(a ^ b), "$_XNOR_", "ABY"}, {a & ~b, "$_ANDNOT_", "ABY"}, {a | ~b, "$_ORNOT_", "ABY"}};
    for (size_t i = 0; i < COUNT_OF(gates); i++) {
        if (gates[i].truth != truth || strlen(gates[i].pins) != bits->count) continue;
        write_cell(w, gates[i].type, "", gates[i].pins, bits);
        return;
    }
    text parameters = {.pool = w->pool};
    text_printf(&parameters, "\"WIDTH\": %zu, \"LUT\": \"", c->pins.count);
    for (size_t i = (size_t)1 << c->pins.count; i-- > 0;) text_char(&parameters, truth >> i & 1 ? '1' : '0');
    text_char(&parameters, '"');
    write_cell(w, "$lut", parameters.at, "AY", bits);
    pool_release(parameters.at);
}

static void write_sum(writer *w, const cover *c, u32_vec *bits) {
    text parameters = {.pool = w->pool};
    text_printf(&parameters, "\"WIDTH\": %zu, \"DEPTH\": %zu, \"TABLE\": \"", c->pins.count, c->row_count);
    for (size_t i = c->row_count * c->pins.count; i-- > 0;)
        text_put(&parameters, c->rows.at[i] == '1' ? "10" : c->rows.at[i] == '0' ? "01" : "00");
    text_char(&parameters, '"');
    uint32_t result = vec_last(bits);
    if (!c->value) vec_last(bits) = w->next_bit++;
    write_cell(w, "$sop", parameters.at, "AY", bits);
    if (!c->value) write_cell(w, "$_NOT_", "", "AY", &(u32_vec){(uint32_t[]){vec_last(bits), result}, 2, 2});
    w->added_sites += !c->value;
    pool_release(parameters.at);
}

static void write_flip_flop(writer *w, node_id cell, u32_vec *bits) {
    const netlist *n = w->netlist;
    control_vec pins = netlist_controls_of(n, cell);
    uint32_t clock = n->domains.count ? cell_clock_wire(n, cell) : w->clock;
    u32_append(w->pool, bits, (uint32_t[]){clock, bit_of(w, n->nodes.at[cell].a), cell}, 3);
    vec_each (pin, &pins) vec_push(w->pool, bits, bit_of(w, pin->node));
    char edge = "PN"[cell_takes_falling_edge(n, cell)];
    char *type = pins.count == 2
                     ? pool_printf(w->pool, "$_DFFSR_%c%c%c_", edge, "NP"[pins.at[1].level], "NP"[pins.at[0].level])
                 : pins.count ? pool_printf(w->pool, "$_DFF_%c%c%u_", edge, "NP"[pins.at[0].level], pins.at[0].value)
                              : pool_printf(w->pool, "$_DFF_%c_", edge);
    write_cell(w, type, "", (const char *[]){"CDQ", "CDQR", "CDQRS"}[pins.count], bits);
    pool_release(type);
}

static void write_cells(writer *w) {
    const netlist *n = w->netlist;
    const bool *written = folding_written(w->folding);
    u32_vec bits = {0};
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        bits.count = 0;
        if (v->kind == NODE_CELL) {
            write_flip_flop(w, id, &bits);
        } else if (is_gate(v) && written[id] && w->bits[id] == id) {
            const cover *c = folding_cover(w->folding, id);
            vec_each (pin, &c->pins) vec_push(w->pool, &bits, w->bits[*pin]);
            vec_push(w->pool, &bits, id);
            if (c->pins.count <= TABLE_PINS)
                write_table(w, c, &bits);
            else
                write_sum(w, c, &bits);
        }
    }
    for (size_t i = 0; i < w->pads.count; i += TRISTATE_PINS)
        write_cell(w, "$_TBUF_", "", "AEY", &(u32_vec){w->pads.at + i, TRISTATE_PINS, TRISTATE_PINS});
}

static void write_macros(writer *w) {
    const written_macro *all = macros_as_cells(w->pool, w->netlist);
    for (const written_macro *m = all; m < all + macro_count(w->netlist); m++) {
        json_t *cell = json_owned(w->pool, json_of_cell(w->pool, &m->cell));
        for (size_t i = 0; i < m->nodes.count; i++) {
            bool is_output = m->is_output.at[i], is_open = m->nodes.at[i] == NO_NODE;
            uint32_t bit = is_open ? w->next_bit++ : bit_of(w, m->nodes.at[i]);
            json_connect(w->pool, cell, m->cell.pins.at[i].name, is_output ? "output" : "input",
                         is_open && !is_output ? json_string("x")
                         : bit <= CONSTANT_1   ? json_string(bit ? "1" : "0")
                                               : json_integer(bit));
        }
        begin_member(w);
        yosys_put_json_name(w->out, net_names_fresh(w->pool, w->taken, m->cell.name));
        text_put(w->out, ": ");
        json_append(w->out, cell, 0);
    }
}

static void write_wires(writer *w) {
    const netlist *n = w->netlist;
    const bool *written = folding_written(w->folding);
    vec_each (entry, &w->renamed) {
        begin_member(w);
        text_put(w->out, *entry);
    }
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        const char *name = node_name(n, id);
        const uint32_t *port_bit = map_find(&w->port_bits, names_find(w->taken, name, strlen(name)));
        bool is_port = port_bit && *port_bit == w->bits[id],
             has_own_name = v->name && !is_port && !(n->macros && v->kind == NODE_INPUT);
        if (!written[id] || (!has_own_name && v->kind != NODE_CELL)) continue;
        begin_member(w);
        if (has_own_name)
            yosys_put_json_name(w->out, net_names_fresh(w->pool, w->taken, name));
        else
            text_printf(w->out, "\"$state%u\"", id);
        text_printf(w->out, ": {\"hide_name\": %d, \"bits\": ", !has_own_name);
        put_bits(w->out, &w->bits[id], 1);
        if (v->kind == NODE_CELL && !v->unknown) text_printf(w->out, ", \"attributes\": {\"init\": \"%d\"}", v->start);
        if (w->bits[id] != id) text_put(w->out, ", \"attributes\": {\"" ALIAS_ATTRIBUTE "\": 1}");
        text_char(w->out, '}');
    }
}

void yosys_json_write(text *out, const netlist *original) {
    pool *p = pool_new(out->pool);
    const netlist *n = pins_keeping_sites(p, original);
    writer w = {.pool = p,
                .out = out,
                .netlist = n,
                .folding = folding_new(p, n),
                .bits = NEW_ARRAY(p, uint32_t, n->nodes.count),
                .clock = netlist_size(n),
                .next_bit = netlist_size(n) + 1,
                .taken = names_new(p),
                .port_bits.pool = p};
    const bool *written = folding_written(w.folding);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        node_id behind = v->kind == NODE_BUF && !v->site ? folding_signal(w.folding, v->a) : id;
        w.bits[id] = behind != id && (written[behind] || behind <= CONSTANT_1) ? w.bits[behind] : id;
    }
    text_put(out, "{\"creator\": \"ftx " FTX_VERSION "\", \"modules\": {\n  ");
    json_write_stubs(out, n);
    yosys_put_json_name(out, *n->name ? n->name : "top");
    begin_section(&w, ": {\n    \"attributes\": {\"top\": 1},", "ports");
    write_ports(&w);
    begin_section(&w, "\n    },", "cells");
    write_cells(&w);
    write_macros(&w);
    begin_section(&w, "\n    },", "netnames");
    write_wires(&w);
    text_put(out, "\n    }\n  }\n}}\n");
    folding_warn(w.folding, w.added_sites);
    pool_free(p);
}
