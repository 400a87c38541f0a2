/* Writes Verilog. Yosys merges equal logic in spite of `keep` on registers, wires or modules. What it respects is a
 * module boundary with keep_hierarchy, so each block is an instance of one. */
#include "base/hash.h"
#include "formats/core/instances.h"
#include "formats/core/pins.h"
#include "formats/verilog/cells.h"
#include "formats/verilog/multiplexers.h"
#include "formats/verilog/ports.h"
#include "formats/verilog/verilog.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"

enum { LARGEST_EXPRESSION = 16 };

static const char keep_module[] = "(* keep_hierarchy *)\n"
                                  "(* dont_touch = \"true\", syn_hier = \"hard\" *)\n";
static const char keep_register[] = "(* syn_preserve = 1, preserve, dont_merge *) ";

typedef struct {
    const char *identifier, *clock;
    string_vec inputs, outputs;
} module_ports;

typedef struct {
    text *out;
    pool *scratch;
    const netlist *netlist;
    const name_table *keywords;
    hierarchy hierarchy;
    const char **names; /* in the module being written; NULL for a gate written inside its reader's expression */
    uint8_t *sizes;     /* of those expressions */
    module_ports *modules;
    bool shows_multiplexers;
} writer;

static void write_expression(writer *w, node_id id);

static void write_operand(writer *w, node_id id, node_kind reader) {
    node_kind own = w->netlist->nodes.at[id].kind;
    bool bracket = !w->names[id] && (own != NODE_NOT || reader == NODE_NOT) && own != NODE_BUF && reader != NODE_BUF;
    if (bracket) text_char(w->out, '(');
    if (w->names[id])
        text_put(w->out, w->names[id]);
    else
        write_expression(w, id);
    if (bracket) text_char(w->out, ')');
}

/* Returns false if the gate is none. */
static bool write_multiplexer(writer *w, node_id id) {
    multiplexer m;
    if (!w->shows_multiplexers || !multiplexer_at(w->netlist, w->names, id, &m)) return false;
    write_operand(w, m.select, NODE_AND);
    text_put(w->out, " ? ");
    write_operand(w, m.choices[1], NODE_AND);
    text_put(w->out, " : ");
    write_operand(w, m.choices[0], NODE_AND);
    return true;
}

static void write_expression(writer *w, node_id id) {
    if (write_multiplexer(w, id)) return;
    const node *v = &w->netlist->nodes.at[id];
    if (v->kind == NODE_NOT) text_char(w->out, '~');
    bool chained = !w->shows_multiplexers && is_binary(v) && w->netlist->nodes.at[v->a].kind == v->kind;
    write_operand(w, v->a, chained ? NODE_BUF : v->kind);
    if (!is_binary(v)) return;
    text_put(w->out, v->kind == NODE_AND ? " & " : " | ");
    write_operand(w, v->b, v->kind);
}

static void name_nodes(writer *w, scope *s, const instance *own) {
    vec_each (id, &own->nodes) {
        const node *v = &w->netlist->nodes.at[*id];
        unsigned size = is_gate(v) ? 1U + w->sizes[v->a] + (is_binary(v) ? w->sizes[v->b] : 0U) : 0;
        bool inlined = is_logic(v) && !v->name && w->hierarchy.readers[*id] == 1 && !w->hierarchy.exported[*id] &&
                       size <= LARGEST_EXPRESSION;
        w->sizes[*id] = inlined ? (uint8_t)size : 0;
        w->names[*id] = inlined ? NULL : identifier_like(s, local_name(w->netlist, *id));
    }
}

/* One branch of a process: what the cells store while that pin acts, or while none does if they have no more pins. */
static void write_assignments(writer *w, const u32_vec *cells, size_t pin) {
    text_put(w->out, "begin\n");
    vec_each (cell, cells) {
        control_vec pins = netlist_controls_of(w->netlist, *cell);
        text_printf(w->out, "      %s <= ", w->names[*cell]);
        write_operand(w, pin < pins.count ? pins.at[pin].value : w->netlist->nodes.at[*cell].a, NODE_BUF);
        text_put(w->out, ";\n");
    }
    text_put(w->out, "    end");
}

static void write_process(writer *w, const u32_vec *cells, const char *clock) {
    control_vec pins = netlist_controls_of(w->netlist, cells->at[0]);
    node_id wire = cell_clock_wire(w->netlist, cells->at[0]);
    text_printf(w->out, "  always @(%s %s", cell_takes_falling_edge(w->netlist, cells->at[0]) ? "negedge" : "posedge",
                wire == NO_NODE ? clock : w->names[wire]);
    vec_each (pin, &pins)
        if (!pin->synchronous)
            text_printf(w->out, " or %s %s", pin->level ? "posedge" : "negedge", w->names[pin->node]);
    text_put(w->out, ")\n    ");
    for (size_t i = 0; i < pins.count; i++) {
        text_printf(w->out, "if (%s%s) ", pins.at[i].level ? "" : "!", w->names[pins.at[i].node]);
        write_assignments(w, cells, i);
        text_put(w->out, " else ");
    }
    write_assignments(w, cells, pins.count);
    text_char(w->out, '\n');
}

static bool share_their_pins(const netlist *n, node_id first, node_id second) {
    control_vec a = netlist_controls_of(n, first), b = netlist_controls_of(n, second);
    bool same = a.count == b.count && (!n->domains.count || n->nodes.at[first].domain == n->nodes.at[second].domain);
    for (size_t i = 0; same && i < a.count; i++)
        same = a.at[i].node == b.at[i].node && a.at[i].level == b.at[i].level &&
               a.at[i].synchronous == b.at[i].synchronous;
    return same;
}

static void write_processes(writer *w, const instance *own, const char *clock) {
    u32_vec cells = {0};
    vec_each (id, &own->nodes) {
        if (w->netlist->nodes.at[*id].kind != NODE_CELL) continue;
        if (cells.count && !share_their_pins(w->netlist, cells.at[0], *id)) {
            write_process(w, &cells, clock);
            cells.count = 0;
        }
        vec_push(w->scratch, &cells, *id);
    }
    if (cells.count) write_process(w, &cells, clock);
    pool_release(cells.at);
}

static const char *initialiser(const node *cell) { return cell->unknown ? "" : cell->start ? " = 1'b1" : " = 1'b0"; }

static void write_body(writer *w, const instance *own, const char *clock) {
    vec_each (id, &own->nodes) {
        const node *v = &w->netlist->nodes.at[*id];
        bool is_port = own->block && w->hierarchy.exported[*id];
        if (v->kind == NODE_CELL && !is_port)
            text_printf(w->out, "  %sreg %s%s;\n", own->block ? keep_register : "", w->names[*id], initialiser(v));
        if (v->kind == NODE_CELL || !w->names[*id]) continue;
        if (v->kind == NODE_BUF && v->site) { /* an assignment would be no site */
            if (!is_port) text_printf(w->out, "  wire %s;\n", w->names[*id]);
            text_printf(w->out, "  buf (%s, ", w->names[*id]);
            write_expression(w, *id);
            text_put(w->out, ");\n");
            continue;
        }
        text_put(w->out, is_port ? "  assign " : "  wire ");
        text_put(w->out, w->names[*id]);
        text_put(w->out, " = ");
        write_expression(w, *id);
        text_put(w->out, ";\n");
    }
    write_processes(w, own, clock);
}

static void write_header(writer *w, const char *name, string_vec declarations) {
    text_printf(w->out, "module %s (", name);
    for (size_t i = 0; i < declarations.count; i++) text_printf(w->out, "%s\n    %s", i ? "," : "", declarations.at[i]);
    text_put(w->out, "\n);\n");
}

static const char *add_input(writer *w, scope *s, string_vec *declarations, const char *wish) {
    const char *name = identifier_like(s, wish);
    vec_push(w->scratch, declarations, pool_printf(w->scratch, "input wire %s", name));
    return name;
}

static void write_module(writer *w, const shared_module *m, module_ports *ports) {
    const netlist *n = w->netlist;
    const instance *own = &w->hierarchy.instances.at[m->first];
    scope s = scope_new(w->scratch, w->keywords);
    string_vec declarations = {0};
    if (own->has_cells && !n->domains.count) ports->clock = add_input(w, &s, &declarations, "clk");
    for (size_t i = 0; i < own->inputs.count; i++) {
        w->names[own->inputs.at[i]] = add_input(w, &s, &declarations, m->input_names[i]);
        vec_push(w->scratch, &ports->inputs, w->names[own->inputs.at[i]]);
    }
    name_nodes(w, &s, own);
    vec_each (id, &own->outputs) {
        const node *v = &n->nodes.at[*id];
        vec_push(w->scratch, &ports->outputs, w->names[*id]);
        vec_push(w->scratch, &declarations,
                 v->kind == NODE_CELL
                     ? pool_printf(w->scratch, "%soutput reg %s%s", keep_register, w->names[*id], initialiser(v))
                     : pool_printf(w->scratch, "output wire %s", w->names[*id]));
    }
    text_put(w->out, keep_module);
    write_header(w, ports->identifier, declarations);
    write_body(w, own, ports->clock);
    text_put(w->out, "endmodule\n\n");
}

typedef struct {
    text *out;
    const char *separator, *later;
} connections;

static void connect(connections *c, const char *pin, const char *signal) {
    if (!pin) return;
    text_put(c->out, c->separator);
    text_char(c->out, '.');
    text_put(c->out, pin);
    text_char(c->out, '(');
    text_put(c->out, signal);
    text_char(c->out, ')');
    c->separator = c->later;
}

static void write_instance(writer *w, scope *s, const instance *own, const char *clock) {
    const module_ports *m = &w->modules[own->module];
    char *wish = pool_printf(w->scratch, "u_%s", names_text(w->netlist->names, own->block));
    text_printf(w->out, "  %s %s (", m->identifier, identifier_like(s, wish));
    pool_release(wish);
    bool is_long = own->inputs.count + own->outputs.count > 4;
    connections c = {w->out, is_long ? "\n      " : "", is_long ? ",\n      " : ", "};
    connect(&c, m->clock, clock);
    for (size_t i = 0; i < own->inputs.count; i++) connect(&c, m->inputs.at[i], w->names[own->inputs.at[i]]);
    for (size_t i = 0; i < own->outputs.count; i++) connect(&c, m->outputs.at[i], w->names[own->outputs.at[i]]);
    text_put(w->out, ");\n");
}

static bool is_always_0(const netlist *n, node_id id) {
    while (n->nodes.at[id].kind == NODE_BUF && !n->nodes.at[id].site) id = n->nodes.at[id].a;
    return id == CONSTANT_0;
}

static void write_top(writer *w, const char *name) {
    const netlist *n = w->netlist;
    const instance *top = w->hierarchy.instances.at, *end = top + w->hierarchy.instances.count;
    scope s = scope_new(w->scratch, w->keywords);
    const netlist outside = macro_ports_hidden(w->scratch, n);
    top_ports ports = top_ports_new(&s, &outside);
    write_header(w, name, ports.declarations);
    for (size_t i = 0; i < n->inputs.count; i++) w->names[n->inputs.at[i]] = NULL;
    for (size_t i = 0; i < outside.inputs.count; i++) w->names[outside.inputs.at[i]] = ports.inputs[i];
    verilog_declare_macros(w->out, &s, n, w->names);
    for (const instance *own = top + 1; own < end; own++)
        vec_each (id, &own->outputs) {
            w->names[*id] = identifier_like(&s, node_name(n, *id));
            text_printf(w->out, "  wire %s;\n", w->names[*id]);
        }
    name_nodes(w, &s, top);
    write_body(w, top, ports.clock);
    for (const instance *own = top + 1; own < end; own++) write_instance(w, &s, own, ports.clock);
    verilog_write_macros(w->out, &s, n, w->names);
    for (size_t i = 0; i < outside.outputs.count; i++) {
        const char *value = w->names[outside.outputs.at[i].node];
        /* Synthesis would have the readers of such a pin read z. */
        if (ports.enables[i] != NO_NODE && ports.is_inout[i] && is_always_0(n, ports.enables[i])) continue;
        if (ports.enables[i] != NO_NODE)
            text_printf(w->out, "  assign %s = %s ? %s : 1'bz;\n", ports.outputs[i], w->names[ports.enables[i]], value);
        else if (ports.outputs[i])
            text_printf(w->out, "  assign %s = %s;\n", ports.outputs[i], value);
    }
    text_put(w->out, "endmodule\n");
}

/* The modules of the memories. */
static void write_definitions(writer *w, scope *modules, string_vec *kept) {
    const netlist *n = w->netlist;
    hash_map written = {.pool = w->scratch};
    for (size_t i = 0; i < macro_count(n); i++) {
        const macro *m = &n->macros->cut.at[i];
        if (!m->definition || (*map_at(&written, m->type, 0))++) continue;
        vec_push(w->out->pool, kept,
                 pool_printf(w->out->pool, "%s", identifier_exact(modules, macro_text(n, m->type))));
        text_printf(w->out, "%smodule %s %s\n", keep_module, vec_last(kept), macro_text(n, m->definition));
    }
}

string_vec verilog_write_modules(text *out, const netlist *original, bool shows_multiplexers) {
    string_vec kept = {0};
    pool *scratch = pool_new(out->pool);
    const netlist *n = pins_for_synthesis(scratch, original);
    writer w = {out,
                scratch,
                n,
                verilog_keywords(scratch),
                .hierarchy = hierarchy_of(scratch, n),
                .shows_multiplexers = shows_multiplexers};
    w.names = NEW_ARRAY(scratch, const char *, n->nodes.count);
    w.sizes = NEW_ARRAY(scratch, uint8_t, n->nodes.count);
    w.modules = NEW_ARRAY(scratch, module_ports, w.hierarchy.modules.count);
    w.names[CONSTANT_0] = "1'b0";
    w.names[CONSTANT_1] = "1'b1";
    scope modules = scope_new(scratch, w.keywords);
    const char *top = identifier_exact(&modules, n->name);
    text_put(out, "// Written by ftx. The last module is the top.\n");
    if (w.hierarchy.modules.count)
        text_put(out, "// Synthesis must keep the other modules apart, or it will merge what is redundant.\n"
                      "// Only Yosys is tested: run 'ftx check' on the netlist that your flow produces.\n");
    text_char(out, '\n');
    verilog_write_stubs(out, &modules, n);
    write_definitions(&w, &modules, &kept);
    for (size_t i = 0; i < w.hierarchy.modules.count; i++) {
        const shared_module *m = &w.hierarchy.modules.at[i];
        w.modules[i].identifier = identifier_like(&modules, pool_printf(scratch, "%.100s_%s", n->name, m->name));
        write_module(&w, m, &w.modules[i]);
        vec_push(out->pool, &kept, pool_printf(out->pool, "%s", w.modules[i].identifier));
    }
    write_top(&w, top);
    pool_free(scratch);
    return kept;
}

void verilog_write(text *out, const netlist *n) { verilog_write_modules(out, n, false); }
