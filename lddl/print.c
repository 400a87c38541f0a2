/* Prints a term as LDDL. */
#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "lddl/lddl.h"

enum { WRAP_COLUMN = 100 };

typedef struct {
    text *out;
    const lddl_circuit *circuit;
    const leaf *leaf; /* whose nodes label the bus being printed; NULL if names do */
    bool starts;      /* whether those nodes are cells, to be printed with their start values */
    size_t line_start;
    text name;
} printer;

static void new_line(printer *w, const char *indent) {
    text_char(w->out, '\n');
    w->line_start = w->out->count;
    text_put(w->out, indent);
}

static void blank(printer *w) {
    if (w->out->count - w->line_start > WRAP_COLUMN)
        new_line(w, "      ");
    else
        text_char(w->out, ' ');
}

static bool needs_quotes(const char *name) {
    if (!isalpha((unsigned char)*name) && *name != '_') return true;
    const char *c = name;
    while (isalnum((unsigned char)*c) || *c == '_' || *c == '.') c++;
    if (*c || (size_t)(c - name) > strlen("circuit")) return *c;
    for (size_t i = 0; i < COUNT_OF(term_keywords); i++)
        if (term_keywords[i] && strcasecmp(name, term_keywords[i]) == 0) return true;
    return strcasecmp(name, "let") == 0 || strcasecmp(name, "circuit") == 0 || strcasecmp(name, "wire") == 0;
}

static void print_name(printer *w, const char *name) {
    if (!needs_quotes(name)) {
        text_put(w->out, name);
        return;
    }
    text_char(w->out, '"');
    for (const char *c = name; *c; c++) {
        if (*c == '"' || *c == '\\') text_char(w->out, '\\');
        text_printable(w->out, (char[]){*c, 0});
    }
    text_char(w->out, '"');
}

static void print_node(printer *w, node_id id) {
    const netlist *store = w->leaf->store;
    w->name.count = 0;
    text_put(&w->name, w->leaf->prefix ? w->leaf->prefix : "");
    size_t own = w->name.count;
    text_put(&w->name, node_name(store, id));
    if (w->name.count == own) {
        text_char(&w->name, '_');
        text_number(&w->name, id);
        while (names_find(store->names, w->name.at + own, w->name.count - own)) text_char(&w->name, '_');
    }
    print_name(w, w->name.at);
}

static void print_label(printer *w, uint32_t label) {
    if (!w->leaf) {
        print_name(w, names_text(w->circuit->about->names, label));
        return;
    }
    const node *v = &w->leaf->store->nodes.at[label];
    if (!w->starts || v->name) print_node(w, label);
    if (w->starts && v->name) text_put(w->out, " = ");
    if (w->starts) text_char(w->out, v->start ? '1' : '0');
}

static void print_bus(printer *w, bus_id id);

static void print_items(printer *w, bus_id id, size_t count) {
    if (count == 1) {
        print_bus(w, id);
        return;
    }
    print_items(w, w->circuit->buses.at[id].left, (count + 1) / 2);
    text_char(w->out, ',');
    blank(w);
    print_items(w, w->circuit->buses.at[id].right, count / 2);
}

static void print_bus(printer *w, bus_id id) {
    const bus *b = &w->circuit->buses.at[id];
    if (b->kind == BUS_WIRE) {
        print_label(w, b->left);
        return;
    }
    text_char(w->out, b->listed > 2 ? '{' : '(');
    if (b->kind == BUS_PAIR) print_items(w, id, b->listed > 2 ? b->listed : 2);
    text_char(w->out, b->listed > 2 ? '}' : ')');
}

static void print_ports(printer *w, const leaf *l, bus_id inputs, bus_id outputs) {
    w->leaf = l;
    w->starts = false;
    blank(w);
    print_bus(w, inputs);
    text_put(w->out, " ->");
    blank(w);
    print_bus(w, outputs);
}

/* How often each gate of a leaf is read; the two constants come first. */
typedef struct {
    const leaf *leaf;
    uint32_t *counts;
} readers;

static uint32_t *readers_of(readers r, node_id id) {
    if (id <= CONSTANT_1) return &r.counts[id];
    return id >= r.leaf->first && id < r.leaf->end ? &r.counts[id - r.leaf->first + 2] : NULL;
}

static void count_reader(readers r, node_id id) {
    uint32_t *count = readers_of(r, id);
    if (count) ++*count;
}

static void count_results(const printer *w, readers r, bus_id id) {
    const bus *b = &w->circuit->buses.at[id];
    if (b->kind == BUS_WIRE) count_reader(r, b->left);
    if (b->kind != BUS_PAIR) return;
    count_results(w, r, b->left);
    count_results(w, r, b->right);
}

static bool is_constant(const node *v) { return v->kind == NODE_BUF && v->a <= CONSTANT_1; }

/* Whether this gate is only the start of the next one's longer list of operands. */
static bool continues(readers r, node_id id) {
    const node *v = &r.leaf->store->nodes.at[id];
    return id >= r.leaf->first && id + 1 < r.leaf->end && is_binary(v) && !v->name && !v->site &&
           *readers_of(r, id) == 1 && v[1].kind == v->kind && v[1].a == id;
}

static void print_gate(printer *w, node_id id, node_id first_link) {
    const node *nodes = w->leaf->store->nodes.at, *v = &nodes[id];
    bool is_alias = v->kind == NODE_BUF && !v->site;
    new_line(w, v->site || is_alias ? "    " : "    wire ");
    print_node(w, id);
    if (is_alias && is_constant(v)) {
        text_put(w->out, v->a ? " = 1" : " = 0");
        return;
    }
    text_put(w->out, is_alias ? " = " : v->kind == NODE_NOT ? " = NOT(" : v->kind == NODE_OR ? " = OR(" : " = AND(");
    print_node(w, nodes[first_link].a);
    for (node_id link = first_link; link <= id && is_binary(v); link++) {
        text_put(w->out, ", ");
        print_node(w, nodes[link].b);
    }
    if (!is_alias) text_char(w->out, ')');
}

static void print_leaf(printer *w, const leaf *l) {
    const node *nodes = l->store->nodes.at;
    readers r = {l, NEW_ARRAY(w->out->pool, uint32_t, l->end - l->first + 2)};
    count_results(w, r, l->outputs);
    for (node_id id = l->first; id < l->end; id++) {
        if (is_gate(&nodes[id]) && (!is_constant(&nodes[id]) || nodes[id].site)) count_reader(r, nodes[id].a);
        if (is_binary(&nodes[id])) count_reader(r, nodes[id].b);
    }
    print_ports(w, l, l->inputs, l->outputs);
    text_put(w->out, " {");
    for (node_id id = CONSTANT_0; id <= CONSTANT_1; id++) {
        if (!r.counts[id]) continue;
        new_line(w, "    ");
        print_node(w, id);
        text_put(w->out, id ? " = 1" : " = 0");
    }
    for (node_id id = l->first, first_link = id; id < l->end; id++) {
        if (continues(r, id)) continue;
        if (is_gate(&nodes[id])) print_gate(w, id, first_link);
        first_link = id + 1;
    }
    new_line(w, "  }");
    pool_release(r.counts);
}

static void print_term(printer *w, term_id id, bool as_atom) {
    const lddl_circuit *c = w->circuit;
    const term *t = &c->terms.at[id];
    if (term_keywords[t->kind]) text_put(w->out, term_keywords[t->kind]);
    if (t->kind == TERM_USE) print_name(w, names_text(c->about->names, t->name));
    if (t->kind == TERM_LOGIC) print_leaf(w, &t->leaf);
    if (t->kind == TERM_CELL) {
        w->leaf = &t->leaf;
        w->starts = true;
        text_char(w->out, ' ');
        print_bus(w, t->leaf.inputs);
        if (c->buses.at[t->leaf.inputs].size > 2)
            new_line(w, "  ");
        else
            blank(w);
        print_term(w, term_operand(c, t, 0), true);
    }
    if (t->kind != TERM_SEQUENCE && t->kind != TERM_PARALLEL) return;
    bool in_sequence = t->kind == TERM_SEQUENCE;
    text_put(w->out, !in_sequence ? "[" : as_atom ? "(" : "");
    for (size_t i = 0; i < t->operand_count; i++) {
        if (i) text_put(w->out, in_sequence ? " -o-" : ",");
        if (i) blank(w);
        print_term(w, term_operand(c, t, i), in_sequence);
    }
    text_put(w->out, !in_sequence ? "]" : as_atom ? ")" : "");
}

static void print_circuit(pool *p, void *argument) {
    (void)p;
    printer *w = argument;
    const lddl_circuit *c = w->circuit;
    vec_each (let, &c->lets) {
        text_put(w->out, "let ");
        print_name(w, names_text(c->about->names, let->name));
        text_put(w->out, " = ");
        print_term(w, let->term, false);
        new_line(w, "");
    }
    if (c->lets.count) new_line(w, "");
    text_put(w->out, "circuit ");
    print_name(w, c->about->name[0] ? c->about->name : "top");
    print_ports(w, NULL, c->inputs, c->outputs);
    text_put(w->out, " =");
    new_line(w, "  ");
    print_term(w, c->body, false);
    new_line(w, "");
}

void lddl_print(text *out, const lddl_circuit *c) {
    printer w = {.out = out, .circuit = c, .line_start = out->count, .name.pool = out->pool};
    with_stack_for(out->pool, lddl_depth(c), print_circuit, &w);
}
