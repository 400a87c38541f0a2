/* Writes a mapped netlist as structural Verilog. */
#include <string.h>

#include "formats/mapped/mapped.h"
#include "formats/verilog/cells.h"

typedef struct {
    pool *pool;
    text *out;
    const name_table *keywords;
    const char **nets; /* each as an expression */
} writer;

/* Returns the identifier of each port. */
static string_vec write_header(const writer *w, scope *s, const char *module, const mapped_port_vec *ports) {
    static const char *const words[] = {[PORT_INPUT] = "input", [PORT_OUTPUT] = "output", [PORT_INOUT] = "inout"};
    string_vec names = {0};
    text_printf(w->out, "module %s (", foreign_name(s, module));
    vec_each (own, ports) {
        const declared_port *range = &own->declared;
        text_printf(w->out, "%s\n    %s wire %s", names.count ? "," : "", words[own->direction],
                    range->is_signed ? "signed " : "");
        if (range->is_vector) text_printf(w->out, "[%d:%d] ", range->left, range->right);
        vec_push(w->pool, &names, identifier_exact(s, range->name));
        text_put(w->out, vec_last(&names));
    }
    text_put(w->out, "\n);\n");
    return names;
}

/* A net is called after its input or inout port, or else after the first output that it drives. Returns the assignments
 * to the other outputs. */
static text name_port_nets(const writer *w, const mapped_netlist *m, string_vec names) {
    text assignments = {.pool = w->pool};
    for (int outputs = 0; outputs < 2; outputs++)
        for (size_t i = 0; i < m->ports.count; i++) {
            const mapped_port *own = &m->ports.at[i];
            declared_port range = own->declared;
            range.name = names.at[i];
            for (size_t j = 0; j < own->nets.count && (own->direction == PORT_OUTPUT) == outputs; j++) {
                net_id net = own->nets.at[j];
                const char *bit = mapped_port_bit(w->pool, &range, j);
                if (w->nets[net])
                    text_printf(&assignments, "  assign %s = %s;\n", bit, w->nets[net]);
                else
                    w->nets[net] = bit;
            }
        }
    return assignments;
}

static void declare_net(const writer *w, scope *s, const mapped_netlist *m, net_id net, start_value start) {
    if (w->nets[net]) return;
    w->nets[net] = identifier_like(s, m->net_names.at[net] ? m->net_names.at[net] : "n");
    text_printf(w->out, "  %swire %s;\n",
                start == START_UNKNOWN ? ""
                : start == START_1     ? "(* init = 1'b1 *) "
                                       : "(* init = 1'b0 *) ",
                w->nets[net]);
}

void mapped_write_verilog(text *out, const mapped_netlist *m) {
    pool *p = pool_new(out->pool);
    writer w = {p, out, verilog_keywords(p), NEW_ARRAY(p, const char *, m->net_names.count)};
    for (net_id net = BIT_0; net < FIRST_BIT; net++) w.nets[net] = pool_printf(p, "1'b%c", "01xz"[net - BIT_0]);
    text_put(out, "// Written by ftx. Place and route this netlist as it is: synthesis would merge its copies.\n\n");
    scope s = scope_new(p, w.keywords);
    if (m->as_read) verilog_write_stubs(out, &s, m->as_read);
    string_vec names = write_header(&w, &s, m->name, &m->ports);
    const start_value *starts = mapped_start_values(p, m);
    /* A start value needs a wire of its own to stand on. */
    for (net_id net = FIRST_BIT; net < m->net_names.count; net++)
        if (starts[net] != START_UNKNOWN) declare_net(&w, &s, m, net, starts[net]);
    text assignments = name_port_nets(&w, m, names);
    vec_each (own, &m->cells)
        vec_each (pin, &own->cell.pins) declare_net(&w, &s, m, pin->net, START_UNKNOWN);
    vec_each (own, &m->cells) {
        cell_instance cell = own->cell;
        /* A clock that a macro gives is known by its name. */
        cell.name = (own->profile->class == CELL_MACRO ? identifier_exact : identifier_like)(&s, cell.name);
        verilog_write_cell(out, &s, &cell, w.nets);
    }
    text_printf(out, "%sendmodule\n", text_string(&assignments));
    pool_free(p);
}
