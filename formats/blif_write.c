/* Writes BLIF: a latch for each cell and a table for each site. */
#include "formats/core/fold.h"
#include "formats/core/net_names.h"
#include "formats/gate_lists.h"

static void put_word(text *out, const char *word) {
    text_char(out, ' ');
    text_put(out, word);
}

static void write_latch(text *out, const netlist *n, const net_names *names, node_id next, node_id cell) {
    text_put(out, ".latch");
    put_word(out, names->nodes[next]);
    put_word(out, names->nodes[cell]);
    if (names->clock) text_printf(out, " %s %s", n->falling_edge ? "fe" : "re", names->clock);
    text_put(out, n->nodes.at[cell].unknown ? " 3\n" : n->nodes.at[cell].start ? " 1\n" : " 0\n");
}

static void write_table(text *out, const net_names *names, const cover *c, node_id gate) {
    text_put(out, ".names");
    vec_each (pin, &c->pins) put_word(out, names->nodes[*pin]);
    put_word(out, names->nodes[gate]);
    text_char(out, '\n');
    for (size_t row = 0; row < c->row_count; row++) {
        text_bytes(out, c->rows.at + row * c->pins.count, c->pins.count);
        text_put(out, c->value ? " 1\n" : " 0\n");
    }
}

void blif_write(text *out, const netlist *n) {
    pool *scratch = pool_new(out->pool);
    folding *f = folding_new(scratch, n);
    const bool *written = folding_written(f);
    net_names names = net_names_new(scratch, n, written, "#");
    text_printf(out, ".model %s\n.inputs", names.circuit);
    if (names.clock && n->cells.count) put_word(out, names.clock);
    vec_each (input, &n->inputs) put_word(out, names.nodes[*input]);
    text_put(out, "\n.outputs");
    for (size_t i = 0; i < n->outputs.count; i++) put_word(out, names.outputs[i]);
    text_char(out, '\n');
    vec_each (cell, &n->cells) write_latch(out, n, &names, folding_signal(f, n->nodes.at[*cell].a), *cell);
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (written[id] && id <= CONSTANT_1) text_printf(out, ".names %s\n%s", names.nodes[id], id ? "1\n" : "");
        if (written[id] && is_gate(&n->nodes.at[id])) write_table(out, &names, folding_cover(f, id), id);
    }
    for (size_t i = 0; i < n->outputs.count; i++) {
        const char *driver = names.nodes[folding_signal(f, n->outputs.at[i].node)];
        if (driver != names.outputs[i]) text_printf(out, ".names %s %s\n1 1\n", driver, names.outputs[i]);
    }
    text_put(out, ".end\n");
    folding_warn(f, 0);
    pool_free(scratch);
}
