#include "tests/support/reading.h"

#include <string.h>

netlist *read_text(pool *p, const char *format_name, const char *content) {
    return circuit_parse(p, format_named(format_name), "in", content, strlen(content));
}

const char *written_as(pool *p, const char *format_name, const netlist *n) {
    return circuit_print(p, format_named(format_name), n).at;
}

static void read_pair_of_strings(pool *p, void *argument) {
    const char **strings = argument;
    read_text(p, strings[0], strings[1]);
}

void assert_unreadable(pool *p, const char *format_name, const char *content, size_t line, size_t column,
                       const char *fragment) {
    ftx_diag diag = expect_refusal(p, read_pair_of_strings, (const char *[]){format_name, content}, fragment);
    cr_assert(!line || (diag.line == line && diag.column == column), "'%s' is at %zu:%zu, not %zu:%zu", diag.text,
              diag.line, diag.column, line, column);
}

node_id node_called(const netlist *n, const char *name) {
    for (node_id id = 0; id < netlist_size(n); id++)
        if (strcmp(node_name(n, id), name) == 0) return id;
    cr_assert_fail("there is no node '%s'", name);
    return NO_NODE;
}

static char gate_value(node_kind kind, char a, char b) {
    if (kind == NODE_BUF) return a;
    if (kind == NODE_NOT) return (char)(a == 'g' ? 'g' : a ^ 1);
    char wins = kind == NODE_AND ? '0' : '1';
    return (char)(a == wins || b == wins ? wins : a == 'g' || b == 'g' ? 'g' : a);
}

void evaluate_struck(const netlist *n, char *values, const node_id *struck, size_t count, char fault) {
    values[CONSTANT_0] = '0';
    values[CONSTANT_1] = '1';
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (is_gate(v)) values[id] = gate_value(v->kind, values[v->a], values[v->b]);
        for (size_t i = 0; i < count; i++)
            if (id == struck[i]) values[id] = (char)(fault == '~' ? values[id] ^ 1 : fault);
    }
}

void evaluate_values(const netlist *n, char *values, node_id struck, char fault) {
    evaluate_struck(n, values, &struck, 1, fault);
}

const char *output_column(pool *p, const netlist *n, size_t output) {
    size_t rows = (size_t)1 << n->inputs.count;
    char *column = pool_alloc(p, rows + 1, 1), *values = pool_alloc(p, n->nodes.count, 1);
    vec_each (cell, &n->cells) values[*cell] = "01"[n->nodes.at[*cell].start];
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < n->inputs.count; i++) values[n->inputs.at[i]] = "01"[row >> i & 1];
        evaluate_values(n, values, NO_NODE, 0);
        column[row] = values[n->outputs.at[output].node];
    }
    return column;
}

static node_id recent_node(rng *r, const netlist *n) {
    node_id size = netlist_size(n);
    return random_below(r, 2) ? random_below(r, size) : size - 1 - random_below(r, 3);
}

static node_id visible_node(rng *r, const netlist *n) {
    for (;;) {
        node_id id = netlist_size(n) - 1 - random_below(r, netlist_size(n)) / 2;
        if (!random_below(r, 8)) id = random_below(r, netlist_size(n));
        if (n->nodes.at[id].name || id <= CONSTANT_1) return id;
    }
}

netlist *random_tangle(pool *p, rng *r, size_t inputs, size_t cells, size_t gates, unsigned hidden) {
    static const uint8_t kinds[] = {NODE_BUF, NODE_NOT, NODE_NOT, NODE_AND, NODE_AND,
                                    NODE_AND, NODE_OR,  NODE_OR,  NODE_OR};
    netlist *n = netlist_new(p, "tangle");
    for (size_t i = 0; i < inputs; i++) netlist_input(n, names_add(n->names, pool_printf(p, "x[%zu]", i)));
    for (size_t i = 0; i < cells; i++)
        netlist_cell(n, names_add(n->names, pool_printf(p, "q%zu", i)), random_below(r, 2));
    for (size_t i = 0; i < gates; i++) {
        node gate = {.kind = kinds[random_below(r, COUNT_OF(kinds))]};
        gate.a = recent_node(r, n);
        gate.b = recent_node(r, n);
        gate.site = gate.kind != NODE_BUF && random_below(r, 8) >= hidden;
        if (gate.site) gate.name = names_add(n->names, pool_printf(p, "g%zu", i));
        netlist_add(n, gate);
    }
    vec_each (cell, &n->cells) netlist_latch(n, *cell, visible_node(r, n));
    for (size_t i = 0; i < 2; i++)
        netlist_output(n, names_add(n->names, pool_printf(p, "y[%zu]", i)), visible_node(r, n));
    return n;
}

size_t site_count(const netlist *n) {
    size_t count = 0;
    vec_each (v, &n->nodes) count += v->site;
    return count;
}

uint64_t start_values(const netlist *n) {
    uint64_t bits = 0;
    for (size_t i = 0; i < n->cells.count; i++) bits |= (uint64_t)n->nodes.at[n->cells.at[i]].start << i;
    return bits;
}

void assert_columns(pool *p, const char *format_name, const char *before, const char *cases[][2], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const netlist *n = read_text(p, format_name, pool_printf(p, "%s%s", before, cases[i][0]));
        cr_assert_str_eq(output_column(p, n, 0), cases[i][1], "%s", cases[i][0]);
    }
}
