/* Writes instances of library cells and macros as Verilog, and the declarations of black boxes. */
#include "formats/verilog/cells.h"

#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "formats/macros/written.h"

static const char keep_cell[] = "(* keep, dont_touch = \"true\" *)";

const char *foreign_name(const scope *s, const char *name) {
    pool *scratch = pool_new(s->pool);
    scope own = scope_new(scratch, s->keywords);
    const char *identifier = pool_printf(s->pool, "%s", identifier_exact(&own, name));
    pool_free(scratch);
    return identifier;
}

/* Yosys keeps a real number as text with six decimals. */
static bool is_real_number(const char *value) {
    size_t sign = *value == '-', whole = strspn(value + sign, "0123456789");
    const char *point = value + sign + whole;
    return whole && *point == '.' && strspn(point + 1, "0123456789") == 6 && !point[7];
}

static void write_value(text *out, const cell_parameter *own) {
    enum { INTEGER_BITS = 32 };
    bool is_integer = strlen(own->value) == INTEGER_BITS && *own->value == '0' && !own->value[strspn(own->value, "01")];
    if (!own->is_text && is_integer) { /* as bits it would be unsigned */
        text_number(out, strtoul(own->value, NULL, 2));
    } else if (!own->is_text) {
        text_printf(out, "%zu'b%s", *own->value ? strlen(own->value) : 1, *own->value ? own->value : "0");
    } else if (is_real_number(own->value)) {
        text_put(out, own->value);
    } else {
        text_char(out, '"');
        for (const unsigned char *c = (const unsigned char *)own->value; *c; c++)
            text_printf(out, *c < ' ' || *c > '~' || *c == '"' || *c == '\\' ? "\\%03o" : "%c", *c);
        text_char(out, '"');
    }
}

/* Yosys names what an instance gives by position $1, $2 and so on. */
static void open_connection(text *out, const scope *s, const char *name, bool is_first) {
    if (!is_first) text_put(out, ", ");
    if (*name != '$') text_printf(out, ".%s", foreign_name(s, name));
    text_char(out, '(');
}

void verilog_write_cell(text *out, scope *s, const cell_instance *cell, const char *const *nets) {
    text_printf(out, "  %s %s ", keep_cell, foreign_name(s, cell->type));
    for (size_t i = 0; i < cell->parameters.count; i++) {
        if (!i) text_put(out, "#(");
        open_connection(out, s, cell->parameters.at[i].name, !i);
        write_value(out, &cell->parameters.at[i]);
        text_put(out, i + 1 < cell->parameters.count ? ")" : ")) ");
    }
    text_printf(out, "%s (", cell->name);
    const cell_pin *pins = cell->pins.at;
    for (size_t first = 0, end = 0; first < cell->pins.count; first = end) {
        while (end < cell->pins.count && strcmp(pins[end].name, pins[first].name) == 0) end++;
        open_connection(out, s, pins[first].name, !first);
        if (end - first > 1) text_char(out, '{');
        for (size_t i = end; i-- > first;) text_printf(out, i > first ? "%s, " : "%s", nets[pins[i].net]);
        text_put(out, end - first > 1 ? "})" : ")");
    }
    text_put(out, ");\n");
}

static void write_parameter(text *out, const scope *s, const netlist *n, const macro_parameter *own,
                            const char *between) {
    cell_parameter value = macro_parameter_as_read(n, own);
    text_printf(out, "%s %s ", foreign_name(s, value.name), between);
    write_value(out, &value);
}

static bool has_name(const netlist *n, const macro_parameter *own) { return *macro_text(n, own->name) != '$'; }

/* How the parameters give a width is not known, so each narrower instance is a case of its own. */
static void write_range(text *out, const scope *s, const netlist *n, const macro *stub, const macro_port *own) {
    if (own->width == 1) return;
    hash_map seen = {.pool = s->pool};
    text_char(out, '[');
    vec_each (m, &n->macros->cut) {
        uint32_t width = m->type == stub->type ? macro_port_width(m, own->name) : 0;
        if (!width || width == own->width || (*map_at(&seen, m->variant, 0))++) continue;
        const char *separator = "";
        vec_each (parameter, &m->parameters) {
            if (!has_name(n, parameter)) continue;
            text_put(out, separator);
            write_parameter(out, s, n, parameter, "===");
            separator = " && ";
        }
        if (*separator) text_printf(out, " ? %u : ", width - 1);
    }
    text_printf(out, "%u:0] ", own->width - 1);
}

/* A parameter that one instance gives and another does not has the latter's value. */
static void write_defaults(text *out, const scope *s, const netlist *n, const macro *stub) {
    hash_map seen = {.pool = s->pool};
    for (int given = 0; given < 2; given++)
        vec_each (m, &n->macros->cut)
            vec_each (own, &m->parameters) {
                if (m->type != stub->type || own->is_default == given || !has_name(n, own) ||
                    (*map_at(&seen, own->name, 0))++)
                    continue;
                text_put(out, "  parameter ");
                write_parameter(out, s, n, own, "=");
                text_put(out, ";\n");
            }
}

void verilog_write_stubs(text *out, const scope *s, const netlist *n) {
    const macro_list *stubs = macro_stubs(s->pool, n);
    if (!stubs->cut.count) return;
    text_put(out, "// Define FTX_NO_STUBS where these modules come from elsewhere.\n`ifndef FTX_NO_STUBS\n");
    vec_each (m, &stubs->cut) {
        text_printf(out, "(* blackbox *)\nmodule %s (", foreign_name(s, macro_text(n, m->type)));
        vec_each (own, &m->ports)
            text_printf(out, own == m->ports.at ? "%s" : ", %s", foreign_name(s, macro_text(n, own->name)));
        text_put(out, ");\n");
        write_defaults(out, s, n, m);
        vec_each (own, &m->ports) {
            text_put(out, own->is_output ? "  output wire " : "  input wire ");
            write_range(out, s, n, m, own);
            text_printf(out, "%s;\n", foreign_name(s, macro_text(n, own->name)));
        }
        text_put(out, "endmodule\n");
    }
    text_put(out, "`endif\n\n");
}

static const char *declare_wire(text *out, scope *s, const char *wish) {
    const char *name = identifier_like(s, wish);
    text_printf(out, "  wire %s;\n", name);
    return name;
}

void verilog_declare_macros(text *out, scope *s, const netlist *n, const char **names) {
    vec_each (input, &n->inputs)
        if (!names[*input]) names[*input] = declare_wire(out, s, node_name(n, *input));
}

void verilog_write_macros(text *out, scope *s, const netlist *n, const char *const *names) {
    const written_macro *all = macros_as_cells(s->pool, n);
    for (const written_macro *m = all; m < all + macro_count(n); m++) {
        const char **nets = NEW_ARRAY(s->pool, const char *, m->nodes.count);
        for (size_t i = 0; i < m->nodes.count; i++)
            nets[i] = m->nodes.at[i] != NO_NODE ? names[m->nodes.at[i]]
                      : m->is_output.at[i]      ? declare_wire(out, s, "unused")
                                                : "1'bx";
        cell_instance cell = m->cell;
        cell.name = identifier_exact(s, cell.name); /* a clock that it gives is known by this name */
        verilog_write_cell(out, s, &cell, nets);
    }
}
