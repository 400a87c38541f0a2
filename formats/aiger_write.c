/* Writes AIGER, as text or binary. */
#include <string.h>

#include "formats/gate_lists.h"

static bool needs_gate(const node *v) { return is_binary(v) || (is_gate(v) && v->site); }

static bool is_inverted(const node *v) { return v->kind == NODE_OR || v->kind == NODE_NOT; }

/* Inputs, then cells, then gates, as the binary form demands. */
static uint32_t *number_nodes(pool *p, const netlist *n, uint32_t *variables) {
    uint32_t *literals = NEW_ARRAY(p, uint32_t, n->nodes.count);
    literals[CONSTANT_1] = 1;
    vec_each (input, &n->inputs) literals[*input] = 2 * ++*variables;
    vec_each (cell, &n->cells) literals[*cell] = 2 * ++*variables;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (needs_gate(v))
            literals[id] = 2 * ++*variables + (v->kind == NODE_OR);
        else if (is_gate(v))
            literals[id] = literals[v->a] ^ is_inverted(v);
    }
    return literals;
}

static void put_number(text *out, uint32_t number, char after) {
    text_number(out, number);
    text_char(out, after);
}

static void put_delta(text *out, uint32_t delta) {
    for (; delta >= 0x80; delta >>= 7) text_char(out, (char)(delta | 0x80));
    text_char(out, (char)delta);
}

static void put_gate(text *out, uint32_t own, uint32_t a, uint32_t b, bool binary) {
    uint32_t larger = a > b ? a : b, smaller = a > b ? b : a;
    if (binary) {
        put_delta(out, own - larger);
        put_delta(out, larger - smaller);
    } else {
        put_number(out, own, ' ');
        put_number(out, larger, ' ');
        put_number(out, smaller, '\n');
    }
}

/* A symbol is the rest of its line, and readers drop the blanks at its ends. */
static void put_symbol(text *out, char letter, size_t position, const char *name) {
    if (!*name) return;
    text_printf(out, "%c%zu ", letter, position);
    size_t start = out->count;
    text_printable(out, name);
    for (size_t i = start; i < out->count && out->at[i] == ' '; i++) out->at[i] = '_';
    for (size_t i = out->count - 1; out->at[i] == ' '; i--) out->at[i] = '_';
    if (letter != 'l' && strcmp(out->at + start, name) != 0)
        warn_at(out->pool, NOWHERE, "the port '%s' is written as '%s'", name, out->at + start);
    text_char(out, '\n');
}

static void write_aiger(text *out, const netlist *n, bool binary) {
    uint32_t variables = 0, *literals = number_nodes(out->pool, n, &variables);
    text_printf(out, "%s %u %zu %zu %zu %zu\n", binary ? "aig" : "aag", variables, n->inputs.count, n->cells.count,
                n->outputs.count, variables - n->inputs.count - n->cells.count);
    vec_each (input, &n->inputs)
        if (!binary) put_number(out, literals[*input], '\n');
    vec_each (cell, &n->cells) {
        if (!binary) put_number(out, literals[*cell], ' ');
        text_number(out, literals[n->nodes.at[*cell].a]);
        if (n->nodes.at[*cell].unknown) text_printf(out, " %u", literals[*cell]);
        text_put(out, n->nodes.at[*cell].start ? " 1\n" : "\n");
    }
    vec_each (output, &n->outputs) put_number(out, literals[output->node], '\n');
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (needs_gate(v))
            put_gate(out, literals[id] & ~1U, literals[v->a] ^ is_inverted(v), literals[v->b] ^ is_inverted(v), binary);
    }
    for (size_t i = 0; i < n->inputs.count; i++) put_symbol(out, 'i', i, node_name(n, n->inputs.at[i]));
    for (size_t i = 0; i < n->cells.count; i++) put_symbol(out, 'l', i, node_name(n, n->cells.at[i]));
    for (size_t i = 0; i < n->outputs.count; i++) put_symbol(out, 'o', i, output_name(n, i));
    pool_release(literals);
}

void aiger_write_text(text *out, const netlist *n) { write_aiger(out, n, false); }

void aiger_write_binary(text *out, const netlist *n) { write_aiger(out, n, true); }
