/* Building, copying and comparing netlists. */
#include "netlist/netlist.h"

#include <string.h>

static netlist *with_constants(pool *p, name_table *names, const char *name) {
    netlist *n = NEW(p, netlist);
    *n = (netlist){.pool = p, .names = names, .name = pool_printf(p, "%s", name)};
    vec_push(p, &n->nodes, (node){.kind = NODE_CONSTANT, .start = false});
    vec_push(p, &n->nodes, (node){.kind = NODE_CONSTANT, .start = true});
    return n;
}

netlist *netlist_new(pool *p, const char *name) { return with_constants(p, names_new(p), name); }

netlist *netlist_like(pool *p, const netlist *original) {
    netlist *n = with_constants(p, original->names, original->name);
    n->file = original->file;
    n->clock = original->clock;
    n->reset_cycles = original->reset_cycles;
    n->reset_once = original->reset_once;
    n->powers_up = original->powers_up;
    n->macros = original->macros;
    n->falling_edge = original->falling_edge;
    n->gated_cells = original->gated_cells;
    n->divided_cells = original->divided_cells;
    vec_each (domain, &original->domains) vec_push(p, &n->domains, *domain);
    vec_each (site, &original->clock_sites) vec_push(p, &n->clock_sites, *site);
    vec_each (declared, &original->declared) vec_push(p, &n->declared, *declared);
    vec_each (declared, &original->inner) vec_push(p, &n->inner, *declared);
    vec_each (name, &original->merged_names) vec_push(p, &n->merged_names, *name);
    vec_each (held, &original->held) vec_push(p, &n->held, *held);
    vec_each (assumption, &original->assumptions) vec_push(p, &n->assumptions, *assumption);
    vec_each (phrase, &original->made_up) vec_push(p, &n->made_up, *phrase);
    vec_each (cells, &original->unstruck) vec_push(p, &n->unstruck, *cells);
    u32_append(p, &n->start_assumptions, original->start_assumptions.at, original->start_assumptions.count);
    return n;
}

void netlist_make_up(netlist *n, const char *phrase) {
    vec_push(n->pool, &n->assumptions, phrase);
    vec_push(n->pool, &n->made_up, phrase);
}

netlist *netlist_copy(pool *p, const netlist *original) {
    netlist *n = netlist_like(p, original);
    vec_reserve(p, &n->nodes, original->nodes.count);
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(original); id++) netlist_add(n, original->nodes.at[id]);
    vec_each (output, &original->outputs) vec_push(p, &n->outputs, *output);
    vec_each (reset, &original->resets) vec_push(p, &n->resets, *reset);
    vec_each (control, &original->controls) vec_push(p, &n->controls, *control);
    return n;
}

node_id netlist_add(netlist *n, node added) {
    node_id id = netlist_size(n);
    if (id >= MOST_NODES)
        fail_at(n->pool, NOWHERE, "the circuit '%s' is too large: it needs more than %d two-input gates", n->name,
                MOST_NODES);
    if (added.kind == NODE_BUF || added.kind == NODE_NOT) added.b = added.a;
    if (is_gate(&added) && (added.a >= id || added.b >= id))
        fail(n->pool, FTX_INTERNAL, "gate %u comes before its operands", id);
    vec_push(n->pool, &n->nodes, added);
    if (added.kind == NODE_INPUT) vec_push(n->pool, &n->inputs, id);
    if (added.kind == NODE_CELL) vec_push(n->pool, &n->cells, id);
    return id;
}

node_id netlist_input(netlist *n, name_id name) { return netlist_add(n, (node){.kind = NODE_INPUT, .name = name}); }

node_id netlist_cell(netlist *n, name_id name, bool start) {
    return netlist_add(n, (node){.kind = NODE_CELL, .a = netlist_size(n), .name = name, .site = true, .start = start});
}

void netlist_latch(netlist *n, node_id cell, node_id next) { n->nodes.at[cell].a = next; }

void netlist_output(netlist *n, name_id name, node_id driver) { vec_push(n->pool, &n->outputs, (port){name, driver}); }

node_id netlist_buf(netlist *n, node_id a) { return netlist_add(n, (node){.kind = NODE_BUF, .a = a}); }

node_id netlist_not(netlist *n, node_id a) { return netlist_add(n, (node){.kind = NODE_NOT, .a = a}); }

node_id netlist_and(netlist *n, node_id a, node_id b) {
    return netlist_add(n, (node){.kind = NODE_AND, .a = a, .b = b});
}

node_id netlist_or(netlist *n, node_id a, node_id b) { return netlist_add(n, (node){.kind = NODE_OR, .a = a, .b = b}); }

/* The order of the gates below is part of the certificate format. */
node_id netlist_xor(netlist *n, node_id a, node_id b) {
    node_id either = netlist_or(n, a, b);
    return netlist_and(n, either, netlist_not(n, netlist_and(n, a, b)));
}

node_id netlist_mux(netlist *n, node_id select, node_id if_0, node_id if_1) {
    node_id low = netlist_and(n, netlist_not(n, select), if_0);
    return netlist_or(n, low, netlist_and(n, select, if_1));
}

node_id netlist_maj(netlist *n, node_id a, node_id b, node_id c) {
    node_id ab = netlist_and(n, a, b);
    node_id bc = netlist_and(n, b, c);
    node_id ac = netlist_and(n, a, c);
    return netlist_or(n, ab, netlist_or(n, bc, ac));
}

node_id netlist_delay(netlist *n, node_id next, bool start) {
    return netlist_add(n, (node){.kind = NODE_CELL, .a = next, .start = start});
}

const char *node_name(const netlist *n, node_id id) { return names_text(n->names, n->nodes.at[id].name); }

bool netlist_has_blocks(const netlist *n) {
    vec_each (v, &n->nodes)
        if (v->block) return true;
    return false;
}

const char *node_module(pool *p, const netlist *n, node_id id, bool has_blocks) {
    if (has_blocks) return names_text(n->names, n->nodes.at[id].block);
    const char *name = node_name(n, id), *end = name;
    for (const char *c = name; *c && !strchr("$:#", *c); c++)
        if (*c == '.' || *c == '/') end = c;
    return end == name ? "" : pool_printf(p, "%.*s", (int)(end - name), name);
}

const char *output_name(const netlist *n, size_t output) { return names_text(n->names, n->outputs.at[output].name); }

node_id *netlist_nodes_by_name(pool *p, const netlist *n) {
    size_t count = names_count(n->names);
    node_id *found = NEW_ARRAY(p, node_id, count);
    memset(found, 0xff, count * sizeof *found);
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].name) found[n->nodes.at[id].name] = id;
    return found;
}

u32_vec netlist_aliases(pool *p, const netlist *n, node_id original) {
    u32_vec aliases = {0};
    bool *carries = NEW_ARRAY(p, bool, n->nodes.count);
    carries[original] = true;
    for (node_id id = original + 1; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        carries[id] = v->kind == NODE_BUF && !v->site && carries[v->a];
        if (carries[id] && v->name) vec_push(p, &aliases, id);
    }
    pool_release(carries);
    return aliases;
}

control_vec netlist_controls_of(const netlist *n, node_id cell) {
    size_t first = 0, end = n->controls.count;
    while (first < end) {
        size_t middle = first + (end - first) / 2;
        if (n->controls.at[middle].cell < cell)
            first = middle + 1;
        else
            end = middle;
    }
    while (end < n->controls.count && n->controls.at[end].cell == cell) end++;
    return (control_vec){first < end ? n->controls.at + first : NULL, end - first, 0};
}

cell_control control_behind_inverters(const netlist *n, cell_control control) {
    for (const node *v; v = &n->nodes.at[control.node], v->kind == NODE_BUF || v->kind == NODE_NOT; control.node = v->a)
        control.level ^= v->kind == NODE_NOT;
    return control;
}

bool nodes_equal(const node *x, const node *y) {
    return x->kind == y->kind && x->site == y->site && (!has_operand(x) || x->a == y->a) &&
           (!is_binary(x) || x->b == y->b) && (x->kind != NODE_CELL || x->start == y->start);
}

bool netlist_equal_but_for_names(const netlist *a, const netlist *b) {
    if (a->nodes.count != b->nodes.count || a->outputs.count != b->outputs.count) return false;
    for (node_id id = 0; id < netlist_size(a); id++)
        if (!nodes_equal(&a->nodes.at[id], &b->nodes.at[id])) return false;
    for (size_t i = 0; i < a->outputs.count; i++)
        if (a->outputs.at[i].node != b->outputs.at[i].node) return false;
    return true;
}

bool netlist_equal(const netlist *a, const netlist *b) {
    if (!netlist_equal_but_for_names(a, b)) return false;
    for (node_id id = 0; id < netlist_size(a); id++)
        if (strcmp(node_name(a, id), node_name(b, id)) != 0) return false;
    for (size_t i = 0; i < a->outputs.count; i++)
        if (strcmp(output_name(a, i), output_name(b, i)) != 0) return false;
    return true;
}
