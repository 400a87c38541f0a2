/* Finds a design's bits, buses and memory words by name, and says what is wrong with a name that is none. */
#include "properties/signals.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "netlist/bus.h"
#include "netlist/clocks.h"
#include "properties/operators.h"

enum { LONGEST_COMPARED_NAME = 128 };

typedef struct {
    node_id node; /* NO_NODE unless it is one bit */
    bool has_elements, ascends, is_signed;
    int64_t low, high;
    const node_id *bits; /* once looked up */
} entry;

struct signal_table {
    expression_store *store;
    const netlist *design;
    name_table *names;
    VEC(entry) entries; /* by name */
    hash_map counterparts;
    bool *is_merged; /* for each node: it is one more name of its operand's net, whose readers hang further up */
};

static entry *enter(signal_table *t, const char *name, size_t length) {
    name_id id = names_intern(t->names, name, length);
    while (t->entries.count <= id) vec_push(t->store->pool, &t->entries, (entry){.node = NO_NODE});
    return &t->entries.at[id];
}

static entry *find(const signal_table *t, const char *name) {
    name_id id = names_find(t->names, name, strlen(name));
    return id ? &t->entries.at[id] : NULL;
}

static void add_bit(signal_table *t, const char *name, node_id id) {
    size_t length = strlen(name);
    enter(t, name, length)->node = id;
    for (int32_t index; (length = bus_split(name, length, &index));) {
        entry *whole = enter(t, name, length);
        if (!whole->has_elements || index < whole->low) whole->low = index;
        if (!whole->has_elements || index > whole->high) whole->high = index;
        whole->has_elements = true;
    }
}

static void add_declaration(signal_table *t, const declared_port *declared) {
    entry *e = find(t, declared->name);
    if (!e) return;
    e->is_signed = declared->is_signed;
    e->ascends = declared->is_vector && declared->left < declared->right;
}

/* In a format of bare bits, a buffer that nothing reads is how synthesis keeps a merged name. */
static bool *unread_buffers(pool *p, const netlist *n) {
    bool *unread = NEW_ARRAY(p, bool, netlist_size(n));
    for (node_id id = 0; id < netlist_size(n); id++) unread[id] = n->nodes.at[id].kind == NODE_BUF;
    vec_each (output, &n->outputs) unread[output->node] = false;
    vec_each (cell, &n->cells) unread[n->nodes.at[*cell].a] = false;
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        if (is_gate(v) && !unread[id]) unread[v->a] = unread[v->b] = false;
    }
    return unread;
}

static bool *merged_buffers(pool *p, const netlist *n) {
    if (!n->declared.count) return unread_buffers(p, n);
    bool *merged = NEW_ARRAY(p, bool, netlist_size(n));
    const node_id *named = netlist_nodes_by_name(p, n);
    vec_each (name, &n->merged_names)
        if (named[*name] != NO_NODE) merged[named[*name]] = n->nodes.at[named[*name]].kind == NODE_BUF;
    return merged;
}

/* False if the node is no such buffer. */
static bool pair_with_cell(signal_table *t, node_id id) {
    const char *name = node_name(t->design, id);
    if (t->design->nodes.at[id].kind != NODE_BUF || !glob_matches("?*" AS_READ_SUFFIX, name)) return false;
    name_id own = names_find(t->names, name, strlen(name) - strlen(AS_READ_SUFFIX));
    node_id cell = own && t->entries.at ? t->entries.at[own].node : NO_NODE;
    if (cell == NO_NODE || t->design->nodes.at[cell].kind != NODE_CELL) return false;
    map_at(&t->counterparts, cell, id);
    map_at(&t->counterparts, id, cell);
    return true;
}

const hash_map *signals_counterparts(const signal_table *t) { return &t->counterparts; }

signal_table *signals_new(expression_store *store, const netlist *design) {
    pool *p = store->pool;
    signal_table *t = NEW(p, signal_table);
    *t = (signal_table){store, design, names_new(p), .counterparts.pool = p, .is_merged = merged_buffers(p, design)};
    for (size_t i = 0; i < design->outputs.count; i++) add_bit(t, output_name(design, i), design->outputs.at[i].node);
    for (node_id id = 0; id < netlist_size(design); id++)
        if (design->nodes.at[id].name && !pair_with_cell(t, id)) add_bit(t, node_name(design, id), id);
    vec_each (declared, &design->declared) add_declaration(t, declared);
    vec_each (declared, &design->inner) add_declaration(t, declared);
    return t;
}

bool signals_has(const signal_table *t, const char *path) { return find(t, path) != NULL; }

static size_t edit_distance(const char *a, const char *b) {
    size_t row[LONGEST_COMPARED_NAME + 1], length = strlen(b);
    for (size_t j = 0; j <= length; j++) row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)*a) != tolower((unsigned char)b[j - 1]));
            size_t shifted = 1 + (row[j] < row[j - 1] ? row[j] : row[j - 1]);
            diagonal = row[j];
            row[j] = replaced < shifted ? replaced : shifted;
        }
    }
    return row[length];
}

static const char *suggestion(const signal_table *t, const char *wanted) {
    size_t length = strlen(wanted), least = length < 3 ? 1 : length < 6 ? 2 : 3;
    const char *best = NULL;
    for (name_id id = 1; id < t->entries.count && length <= LONGEST_COMPARED_NAME; id++) {
        const char *name = names_text(t->names, id);
        size_t own = strlen(name);
        if (own > length && strncmp(name, wanted, length) == 0 && name[length] == '.')
            return pool_printf(t->store->pool, "; it is an instance, with signals such as '%s'", name);
        bool ends_so = own > length && name[own - length - 1] == '.' && strcmp(name + own - length, wanted) == 0;
        if (!ends_so && (own >= length + least || length >= own + least)) continue;
        size_t distance = ends_so ? 0 : edit_distance(name, wanted);
        if (distance < least) best = name, least = distance;
    }
    return best ? pool_printf(t->store->pool, "; did you mean '%s'?", best) : "";
}

static _Noreturn void refuse(const signal_table *t, place where, const char *name) {
    pool *p = t->store->pool;
    if (t->design->clock && strcmp(name, t->design->clock) == 0)
        fail_at(p, where, "'%s' is the clock, which is no signal here: time is counted in its cycles", name);
    vec_each (domain, &t->design->domains)
        if (strcmp(name, domain->port) == 0)
            fail_at(p, where, "'%s' is a clock, which is no signal here; '%s' is 1 in the cycles in which it ticks",
                    name, domain_name(p, *domain));
    int32_t index = 0;
    const char *base = pool_printf(p, "%.*s", (int)bus_split(name, strlen(name), &index), name);
    const entry *whole = find(t, base);
    if (whole && !whole->has_elements) fail_at(p, where, "'%s' has one bit, so there is no '%s'", base, name);
    if (whole && (index < whole->low || index > whole->high))
        fail_at(p, where, "there is no '%s': the indices of '%s' go from %" PRId64 " to %" PRId64, name, base,
                whole->low, whole->high);
    if (whole) fail_at(p, where, "the design has no '%s', though it has other bits of '%s'", name, base);
    fail_at(p, where, "'%s' is not defined, and is no signal of the design%s", name, suggestion(t, name));
}

static entry *require(const signal_table *t, place where, const char *name) {
    entry *e = find(t, name);
    if (e) return e;
    int32_t index = 0;
    size_t length = bus_split(name, strlen(name), &index);
    e = length && !index ? find(t, pool_printf(t->store->pool, "%.*s", (int)length, name)) : NULL;
    if (!e || e->has_elements) refuse(t, where, name);
    return e;
}

static const node_id *bits_between(signal_table *t, place where, const char *name, int64_t left, int64_t right) {
    pool *p = t->store->pool;
    if (llabs(left - right) >= WIDEST_VALUE) fail_at(p, where, "this value is wider than %d bits", WIDEST_VALUE);
    size_t width = (size_t)llabs(left - right) + 1;
    expression_spend(t->store, where, width);
    node_id *bits = NEW_ARRAY(p, node_id, width);
    for (size_t i = 0; i < width; i++) {
        const char *bit = bus_bit_name(p, name, left < right ? right - (int64_t)i : right + (int64_t)i);
        bits[i] = require(t, where, bit)->node;
        if (bits[i] == NO_NODE) fail_at(p, where, "'%s' is a memory; take one word of it, such as '%s'", name, bit);
    }
    return bits;
}

const expression *signals_value(signal_table *t, const expression *path) {
    entry *e = require(t, path->where, path->name);
    bool is_vector = e->node == NO_NODE;
    if (!e->bits)
        e->bits = !is_vector ? &e->node
                             : bits_between(t, path->where, path->name, e->ascends ? e->low : e->high,
                                            e->ascends ? e->high : e->low);
    return expression_new(t->store, (expression){.kind = EXPR_SIGNAL,
                                                 .where = path->where,
                                                 .width = is_vector ? (uint32_t)(e->high - e->low + 1) : 1,
                                                 .is_signed = e->is_signed,
                                                 .name = path->name,
                                                 .nodes = e->bits});
}

void signals_range(const signal_table *t, const expression *path, int64_t *low, int64_t *high) {
    const entry *e = require(t, path->where, path->name);
    *low = e->low;
    *high = e->high;
}

bool signals_ascends(const signal_table *t, const expression *path) {
    return require(t, path->where, path->name)->ascends;
}

const expression *signals_slice(signal_table *t, place where, const expression *path, int64_t left, int64_t right) {
    pool *p = t->store->pool;
    bool ascends = signals_ascends(t, path);
    if (left != right && (left < right) != ascends)
        fail_at(p, where, "the bits of '%s' are numbered %s: write [%" PRId64 ":%" PRId64 "]", path->name,
                ascends ? "upward" : "downward", right, left);
    const node_id *bits = bits_between(t, where, path->name, left, right);
    return expression_new(t->store,
                          (expression){.kind = EXPR_SIGNAL,
                                       .where = path->where,
                                       .width = (uint32_t)llabs(left - right) + 1,
                                       .name = pool_printf(p, "%s[%" PRId64 ":%" PRId64 "]", path->name, left, right),
                                       .nodes = bits});
}

const expression *signals_select(signal_table *t, place where, const expression *path, const expression *index) {
    const entry *whole = require(t, path->where, path->name);
    expression_vec choices = {0};
    for (int64_t i = whole->low; i <= whole->high; i++) {
        expression element = {.where = path->where, .name = bus_bit_name(t->store->pool, path->name, i)};
        vec_push(t->store->pool, &choices, signals_value(t, &element));
    }
    return apply_select(t->store, where, index, whole->low, choices);
}

node_id signals_forced_node(const signal_table *t, node_id named) {
    const node *nodes = t->design->nodes.at;
    while (t->is_merged[named]) named = nodes[named].a;
    return nodes[named].kind == NODE_CONSTANT ? NO_NODE : named;
}
