/* Turns the macros that the reader has made of arrays into ports on nodes. RTL has a port for each statement, where a
 * RAM has one or two, so ports are merged: those with one address, and writes that never come together. */
#include <stdlib.h>
#include <string.h>

#include "netlist/macros.h"
#include "transforms/ram/editor.h"

typedef struct {
    ram_editor *editor;
    const macro *macro;
    const node_id *port_nodes;
} cut_array;

static const char *parameter_of(const cut_array *c, const char *name) {
    const netlist *n = c->editor->netlist;
    vec_each (own, &c->macro->parameters)
        if (strcmp(macro_text(n, own->name), name) == 0) return macro_text(n, own->value);
    return "";
}

static size_t number_of(const cut_array *c, const char *name) { return strtoul(parameter_of(c, name), NULL, 2); }

/* A pin that is x is 0. */
static u32_vec nodes_of(const cut_array *c, const char *name) {
    const netlist *n = c->editor->netlist;
    u32_vec nodes = {0};
    vec_each (own, &c->macro->ports)
        while (strcmp(macro_text(n, own->name), name) == 0 && nodes.count < own->width)
            vec_push(c->editor->pool, &nodes, CONSTANT_0);
    vec_each (pin, &c->macro->pins)
        if (pin->position < nodes.count && strcmp(macro_text(n, pin->name), name) == 0)
            nodes.at[pin->position] = behind_buffers(n, c->port_nodes[pin->port]);
    return nodes;
}

static u32_vec part_of(pool *p, const u32_vec *all, size_t number, size_t width) {
    u32_vec part = {0};
    u32_append(p, &part, all->at + number * width, width);
    return part;
}

static bool always_equal_words(ram_editor *e, const u32_vec *a, const u32_vec *b) {
    for (size_t i = 0; i < a->count; i++)
        if (!always_equal(e, a->at[i], b->at[i])) return false;
    return true;
}

/* Equal enables become one node. */
static void unify_enables(ram_editor *e, u32_vec *enables) {
    for (size_t i = 0; i < enables->count; i++)
        if (i && always_equal(e, enables->at[i], enables->at[i - 1]))
            enables->at[i] = enables->at[i - 1];
        else if (always_equal(e, enables->at[i], CONSTANT_0))
            enables->at[i] = CONSTANT_0;
}

static bool merge_writes(ram_editor *e, array_write *first, const array_write *later) {
    if (!always_equal_words(e, &first->address, &later->address)) {
        node_id is_later = edit_any(e, &later->enables);
        if (!always_equal(e, edit_and(e, is_later, edit_any(e, &first->enables)), CONSTANT_0)) return false;
        for (size_t i = 0; i < first->address.count; i++)
            first->address.at[i] = edit_mux(e, is_later, first->address.at[i], later->address.at[i]);
    }
    for (size_t i = 0; i < first->data.count; i++) {
        node_id is_later = first->enables.at[i] == CONSTANT_0 ? CONSTANT_1 : later->enables.at[i];
        first->data.at[i] = edit_mux(e, is_later, first->data.at[i], later->data.at[i]);
        first->enables.at[i] = edit_or(e, first->enables.at[i], later->enables.at[i]);
    }
    unify_enables(e, &first->enables);
    return true;
}

/* What the flip-flop at TICK loads while it is 0: the enable of a gated or divided clock, or else 1. */
static node_id take_clock(const cut_array *c, array *a) {
    ram_editor *e = c->editor;
    netlist *n = e->netlist;
    node_id cell = nodes_of(c, "TICK").at[0];
    if (n->nodes.at[cell].kind != NODE_CELL)
        fail_at(e->pool, (place){.file = n->file}, "the memory '%s' is written on a clock that never ticks", a->name);
    a->domain = n->nodes.at[cell].domain;
    edit_replace(e, cell, CONSTANT_0);
    node_id next = n->nodes.at[cell].a;
    return always_equal(e, next, CONSTANT_1) ? CONSTANT_1 : next;
}

static void take_writes(const cut_array *c, array *a) {
    ram_editor *e = c->editor;
    u32_vec addresses = nodes_of(c, "WR_ADDR"), data = nodes_of(c, "WR_DATA"), enables = nodes_of(c, "WR_EN");
    if (!enables.count) return;
    node_id is_clocked = take_clock(c, a);
    for (size_t i = 0; i < enables.count / a->width; i++) {
        array_write own = {part_of(e->pool, &addresses, i, array_address_bits(a->low, a->size)),
                           part_of(e->pool, &data, i, a->width), part_of(e->pool, &enables, i, a->width)};
        vec_each (enable, &own.enables) *enable = edit_and(e, *enable, is_clocked);
        unify_enables(e, &own.enables);
        if (edit_any(e, &own.enables) == CONSTANT_0) continue;
        if (!a->writes.count || !merge_writes(e, &vec_last(&a->writes), &own)) vec_push(e->pool, &a->writes, own);
    }
}

/* The inputs of the later read become buffers, so that what reads them is seen to read the earlier one. */
static bool merge_reads(ram_editor *e, const array_read *first, const array_read *later) {
    if (!always_equal_words(e, &first->address, &later->address)) return false;
    for (size_t i = 0; i < first->data.count; i++)
        if (first->data.at[i] > later->data.at[i]) return false;
    for (size_t i = 0; i < first->data.count; i++)
        e->netlist->nodes.at[later->data.at[i]] =
            (node){.kind = NODE_BUF, .a = first->data.at[i], .b = first->data.at[i]};
    e->literals.count = 0;
    return true;
}

static void take_reads(const cut_array *c, array *a) {
    ram_editor *e = c->editor;
    u32_vec addresses = nodes_of(c, "RD_ADDR"), data = nodes_of(c, "RD_DATA");
    for (size_t i = 0; i < data.count / a->width; i++) {
        array_read own = {.address = part_of(e->pool, &addresses, i, array_address_bits(a->low, a->size)),
                          .data = part_of(e->pool, &data, i, a->width),
                          .enable = CONSTANT_1};
        bool is_merged = false;
        vec_each (first, &a->reads) is_merged = is_merged || merge_reads(e, first, &own);
        if (!is_merged) vec_push(e->pool, &a->reads, own);
    }
}

static array take_array(const cut_array *c) {
    array a = {macro_text(c->editor->netlist, c->macro->name), number_of(c, "OFFSET"), number_of(c, "SIZE"),
               .width = number_of(c, "WIDTH")};
    const char *digits = parameter_of(c, "INIT");
    size_t length = strlen(digits);
    bool *contents = NEW_ARRAY(c->editor->pool, bool, a.size *a.width);
    for (size_t i = 0; i < length && i < a.size * a.width; i++) contents[i] = digits[length - 1 - i] == '1';
    a.contents = contents;
    take_writes(c, &a);
    take_reads(c, &a);
    return a;
}

/* The buffers behind a macro's outputs are sites only while it is a black box. */
static void forget_pins(ram_editor *e, const bool *is_array_port) {
    netlist *n = e->netlist;
    size_t kept = 0;
    vec_each (output, &n->outputs)
        if (!is_array_port[output->name]) n->outputs.at[kept++] = *output;
    n->outputs.count = kept;
    bool *is_pin = NEW_ARRAY(e->pool, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        node *v = &n->nodes.at[id];
        is_pin[id] = v->kind == NODE_INPUT ? is_array_port[v->name] : v->kind == NODE_BUF && is_pin[v->a];
        if (is_pin[id] && v->kind == NODE_BUF) *v = (node){.kind = NODE_BUF, .a = v->a, .b = v->a};
    }
}

void take_arrays(ram_editor *e) {
    netlist *n = e->netlist;
    const node_id *port_nodes = macro_port_nodes(e->pool, n);
    bool *is_array_port = NEW_ARRAY(e->pool, bool, names_count(n->names));
    const macro_list *all = n->macros;
    n->macros = macro_list_copy(n->pool, all);
    n->macros->cut.count = 0;
    vec_each (m, &all->cut) {
        if (strcmp(macro_text(n, m->type), ARRAY_TYPE) != 0) {
            vec_push(n->pool, &n->macros->cut, *m);
            continue;
        }
        vec_each (pin, &m->pins) {
            is_array_port[pin->port] = true;
            node_id id = port_nodes[pin->port];
            if (pin->is_output && (id == NO_NODE || n->nodes.at[id].clock_level))
                fail_at(e->pool, (place){.file = n->file}, "the memory '%s' drives a clock, so it must be flip-flops",
                        macro_text(n, m->name));
        }
        vec_push(e->pool, &e->arrays, take_array(&(cut_array){e, m, port_nodes}));
    }
    forget_pins(e, is_array_port);
}
