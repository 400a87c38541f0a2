/* Draws a netlist for Graphviz. */
#include "formats/gate_lists.h"

#include "formats/core/instances.h"

enum { LARGEST_LEGIBLE = 2000 };

static void put_escaped(text *out, const char *name) {
    for (const char *c = name; *c; c++) {
        if (*c == '"' || *c == '\\') text_char(out, '\\');
        if (*c == '&')
            text_put(out, "&amp;");
        else
            text_char(out, (char)((unsigned char)*c < ' ' ? '?' : *c));
    }
}

static void write_box(text *out, char family, size_t number, const char *name, const char *kind, const char *style) {
    text_printf(out, "  %c%zu [label=\"", family, number);
    put_escaped(out, name);
    text_printf(out, "%s%s\", %s];\n", *name && *kind ? "\\n" : "", kind, style);
}

static void write_node(text *out, const netlist *n, node_id id, bool framed) {
    static const char *const kinds[] = {[NODE_BUF] = "", [NODE_NOT] = "NOT", [NODE_AND] = "AND", [NODE_OR] = "OR"};
    const node *v = &n->nodes.at[id];
    const char *name = framed ? local_name(n, id) : node_name(n, id);
    if (v->kind == NODE_CELL)
        write_box(out, 'n', id, name, v->start ? "starts at 1" : "starts at 0",
                  "shape=box, style=filled, fillcolor=lightblue");
    else
        write_box(out, 'n', id, name, kinds[v->kind], v->site ? "shape=ellipse" : "shape=ellipse, style=dashed");
}

static void write_block(text *out, const netlist *n, const instance *own) {
    bool framed = own->block && own->nodes.count > 1;
    if (framed) {
        text_printf(out, "  subgraph cluster_%u {\n  color=gray; label=\"", own->nodes.at[0]);
        put_escaped(out, names_text(n->names, own->block));
        text_put(out, "\";\n");
    }
    vec_each (id, &own->nodes) write_node(out, n, *id, framed);
    if (framed) text_put(out, "  }\n");
}

void dot_write(text *out, const netlist *n) {
    pool *scratch = pool_new(out->pool);
    hierarchy h = hierarchy_of(scratch, n);
    if (n->nodes.count > LARGEST_LEGIBLE)
        warn_at(scratch, NOWHERE, "Graphviz will be slow to draw %zu nodes", n->nodes.count);
    text_put(out, "digraph \"");
    put_escaped(out, n->name);
    text_put(out, "\" {\n  rankdir=LR;\n  node [fontsize=10];\n");
    for (node_id id = CONSTANT_0; id <= CONSTANT_1; id++)
        if (h.readers[id]) write_box(out, 'n', id, id ? "1" : "0", "", "shape=plaintext");
    vec_each (input, &n->inputs) write_box(out, 'n', *input, node_name(n, *input), "", "shape=cds");
    vec_each (own, &h.instances) write_block(out, n, own);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (has_operand(v))
            text_printf(out, "  n%u -> n%u%s;\n", v->a, id, v->kind == NODE_CELL ? " [color=blue]" : "");
        if (is_binary(v)) text_printf(out, "  n%u -> n%u;\n", v->b, id);
    }
    for (size_t i = 0; i < n->outputs.count; i++) {
        write_box(out, 'o', i, output_name(n, i), "", "shape=cds, style=bold");
        text_printf(out, "  n%u -> o%zu;\n", n->outputs.at[i].node, i);
    }
    text_put(out, "}\n");
    pool_free(scratch);
}
