/* Writes the ISCAS .bench format: a plain gate where one fits a site, and a LUT where none does. */

#include "formats/core/fold.h"
#include "formats/core/net_names.h"
#include "formats/core/table.h"
#include "formats/gate_lists.h"

typedef struct {
    text *out;
    pool *scratch;
    net_names names;
    string_vec operands;
    size_t added_sites;
} writer;

static void write_gate(text *out, const char *name, const char *kind, string_vec operands) {
    text_put(out, name);
    text_put(out, " = ");
    text_put(out, kind);
    for (size_t i = 0; i < operands.count; i++) {
        text_put(out, i ? ", " : "(");
        text_put(out, operands.at[i]);
    }
    text_put(out, ")\n");
}

static size_t count_of(const cover *c, char column) {
    size_t count = 0;
    for (size_t i = 0; i < c->rows.count; i++) count += c->rows.at[i] == column;
    return count;
}

/* NULL unless the cover is one row over all pins, or a row for each pin, and all its literals have one sign. */
static const char *plain_gate(const cover *c) {
    size_t ones = count_of(c, '1'), zeros = count_of(c, '0'), width = c->pins.count;
    if ((ones && zeros) || ones + zeros != width || (c->row_count != 1 && c->row_count != width)) return NULL;
    bool inverts = (zeros > 0) == c->value, is_and = (c->row_count == 1) == (ones > 0);
    if (width == 1) return inverts ? "NOT" : "BUFF";
    return is_and ? (inverts ? "NAND" : "AND") : (inverts ? "NOR" : "OR");
}

static void write_lut(writer *w, const cover *c, const char *name) {
    truth_table truth = cover_truth(c->rows.at, c->row_count, c->pins.count);
    unsigned bits = 1U << c->pins.count;
    truth = (c->value ? truth : ~truth) & UINT64_MAX >> (64 - bits);
    const char *kind = bits == 4 && truth == 6 ? "XOR"
                       : bits == 4 && truth == 9
                           ? "XNOR"
                           : pool_printf(w->scratch, "LUT 0x%0*llx ", (int)(bits + 3) / 4, (unsigned long long)truth);
    write_gate(w->out, name, kind, w->operands);
}

static const char *write_part(writer *w, const char *whole, const char *kind, string_vec operands) {
    const char *name = net_names_fresh(w->scratch, w->names.taken, whole);
    write_gate(w->out, name, kind, operands);
    w->added_sites++;
    return name;
}

static void write_wide_cover(writer *w, const cover *c, const char *name) {
    string_vec products = {0}, literals = {0};
    const char **inverses = NEW_ARRAY(w->scratch, const char *, c->pins.count);
    for (size_t row = 0; row < c->row_count; row++) {
        literals.count = 0;
        for (size_t pin = 0; pin < c->pins.count; pin++) {
            char column = c->rows.at[row * c->pins.count + pin];
            if (column == '0' && !inverses[pin])
                inverses[pin] = write_part(w, name, "NOT", (string_vec){.at = &w->operands.at[pin], .count = 1});
            if (column != '-') vec_push(w->scratch, &literals, column == '1' ? w->operands.at[pin] : inverses[pin]);
        }
        vec_push(w->scratch, &products, literals.count == 1 ? literals.at[0] : write_part(w, name, "AND", literals));
    }
    write_gate(w->out, name, c->value ? "OR" : "NOR", products);
}

static void write_cover(writer *w, const cover *c, const char *name) {
    vec_reserve(w->scratch, &w->operands, c->pins.count);
    w->operands.count = c->pins.count;
    for (size_t pin = 0; pin < c->pins.count; pin++) w->operands.at[pin] = w->names.nodes[c->pins.at[pin]];
    const char *kind = plain_gate(c);
    if (kind)
        write_gate(w->out, name, kind, w->operands);
    else if (c->pins.count <= TABLE_PINS)
        write_lut(w, c, name);
    else
        write_wide_cover(w, c, name);
}

void bench_write(text *out, const netlist *n) {
    writer w = {.out = out, .scratch = pool_new(out->pool)};
    folding *f = folding_new(w.scratch, n);
    const bool *written = folding_written(f);
    w.names = net_names_new(w.scratch, n, written, "#(),=");
    const char **names = w.names.nodes;
    text_printf(out, "# %s\n", w.names.circuit);
    vec_each (input, &n->inputs) text_printf(out, "INPUT(%s)\n", names[*input]);
    for (size_t i = 0; i < n->outputs.count; i++) text_printf(out, "OUTPUT(%s)\n", w.names.outputs[i]);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!written[id]) continue;
        if (v->kind == NODE_CONSTANT) text_printf(out, "%s = %s\n", names[id], id ? "vdd" : "gnd");
        if (v->kind == NODE_CELL)
            text_printf(out, "%s = DFF%s(%s)\n", names[id], v->start ? "1" : "", names[folding_signal(f, v->a)]);
        if (is_gate(v)) write_cover(&w, folding_cover(f, id), names[id]);
    }
    for (size_t i = 0; i < n->outputs.count; i++) {
        const char *driver = names[folding_signal(f, n->outputs.at[i].node)];
        if (driver != w.names.outputs[i]) text_printf(out, "%s = BUFF(%s)\n", w.names.outputs[i], driver);
    }
    folding_warn(f, w.added_sites);
    pool_free(w.scratch);
}
