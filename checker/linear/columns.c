/* Lines the bits of code words up in columns. Bits that meet in a gate join one column, unless that would give it two
 * bits of one word: so those of a multiplexer do, and those of a decoder do not. */
#include "checker/linear/columns.h"

#include "checker/linear/guess.h"

/* In place of a bit: what depends on no word, and what depends on several bits of one. */
enum { NO_BIT = CONSTANT_0, MIXED = CONSTANT_1 };

typedef struct {
    pool *pool;
    const netlist *net;
    uint32_t *word, *column; /* union-find, by leader */
    u32_vec *members;        /* by column */
    uint32_t *marks, mark;   /* by word */
    uint32_t *carried;       /* by node: a bit of its column */
} alignment;

static uint32_t root_of(uint32_t *parents, uint32_t id) {
    while (parents[id] != id) id = parents[id] = parents[parents[id]];
    return id;
}

static bool share_word(alignment *a, const u32_vec *first, const u32_vec *second) {
    a->mark++;
    vec_each (cell, first) a->marks[root_of(a->word, *cell)] = a->mark;
    vec_each (cell, second)
        if (a->marks[root_of(a->word, *cell)] == a->mark) return true;
    return false;
}

static uint32_t join(alignment *a, uint32_t x, uint32_t y) {
    if (x == MIXED || y == MIXED) return MIXED;
    if (x == NO_BIT || y == NO_BIT) return x | y;
    x = root_of(a->column, x);
    y = root_of(a->column, y);
    if (x == y) return x;
    if (share_word(a, &a->members[x], &a->members[y])) return MIXED;
    u32_append(a->pool, &a->members[x], a->members[y].at, a->members[y].count);
    pool_release(a->members[y].at);
    return a->column[y] = x;
}

static void find_words(alignment *a, const relation_vec *relations) {
    vec_each (r, relations)
        vec_each (cell, &r->cells) {
            if (!a->word[*cell]) {
                a->word[*cell] = a->column[*cell] = *cell;
                vec_push(a->pool, &a->members[*cell], *cell);
            }
            a->word[root_of(a->word, *cell)] = root_of(a->word, r->cells.at[0]);
        }
}

static void join_along_gates(alignment *a, const classes *c) {
    const netlist *n = a->net;
    uint32_t *carried = a->carried;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        node_id leader = v->kind == NODE_CELL ? c->leaders[c->position[id]] / 2 : CONSTANT_0;
        carried[id] = is_gate(v) ? join(a, carried[v->a], carried[v->b]) : a->word[leader] ? leader : NO_BIT;
    }
    vec_each (cell, &n->cells)
        if (carried[*cell]) join(a, carried[*cell], carried[n->nodes.at[*cell].a]);
    for (node_id id = 0; id < netlist_size(n); id++)
        if (carried[id] > MIXED) carried[id] = root_of(a->column, carried[id]);
}

static void note_reader(uint32_t *read_by, node_id id, uint32_t bit) {
    read_by[id] = read_by[id] == NO_BIT || read_by[id] == bit ? bit : MIXED;
}

/* By node: the column of all the cells that it leads to in one cycle, if that is all that it leads to. */
static uint32_t *find_writers(const alignment *a) {
    const netlist *n = a->net;
    uint32_t *read_by = NEW_ARRAY(a->pool, uint32_t, n->nodes.count);
    vec_each (cell, &n->cells)
        note_reader(read_by, n->nodes.at[*cell].a, a->carried[*cell] ? a->carried[*cell] : MIXED);
    for (node_id id = netlist_size(n); id--;) {
        const node *v = &n->nodes.at[id];
        if (read_by[id] == NO_BIT) read_by[id] = MIXED;
        for (unsigned pin = 0; is_gate(v) && pin < node_arity(v); pin++)
            note_reader(read_by, node_operand(v, pin), read_by[id]);
    }
    return read_by;
}

/* Once a decoder has seen a bit, a gate behind that could make it inconsistent, and so is no part of the column. */
static void assign_gates(alignment *a) {
    const netlist *n = a->net;
    const uint32_t *written = find_writers(a);
    bool *is_decoded = NEW_ARRAY(a->pool, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (is_gate(v) && a->carried[id] == MIXED && written[id] == MIXED) is_decoded[v->a] = is_decoded[v->b] = true;
    }
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!is_gate(v)) continue;
        for (unsigned pin = 0; pin < node_arity(v); pin++) {
            node_id operand = node_operand(v, pin);
            if (a->carried[operand] && (is_decoded[operand] || a->carried[operand] == MIXED)) a->carried[id] = MIXED;
        }
        if (written[id] > MIXED) a->carried[id] = written[id];
    }
}

uint32_t *code_columns_find(pool *p, const classes *c, const relation_vec *relations) {
    size_t size = c->net->nodes.count;
    pool *scratch = pool_new(p);
    alignment a = {scratch,
                   c->net,
                   .word = NEW_ARRAY(scratch, uint32_t, size),
                   .column = NEW_ARRAY(scratch, uint32_t, size),
                   .members = NEW_ARRAY(scratch, u32_vec, size),
                   .marks = NEW_ARRAY(scratch, uint32_t, size),
                   .carried = NEW_ARRAY(scratch, uint32_t, size)};
    find_words(&a, relations);
    join_along_gates(&a, c);
    assign_gates(&a);
    uint32_t *columns = NEW_ARRAY(p, uint32_t, size), *numbers = NEW_ARRAY(scratch, uint32_t, size), count = 0;
    for (node_id id = 0; id < size; id++) {
        if (a.carried[id] > MIXED && !numbers[a.carried[id]]) numbers[a.carried[id]] = ++count;
        columns[id] = numbers[a.carried[id]];
    }
    pool_free(scratch);
    return columns;
}

uint32_t *code_columns_guess(pool *p, const problem *q) {
    pool *scratch = pool_new(p);
    linear_guess guess = linear_guess_new(scratch, q, q->warmup, &(u32_vec){0});
    relation_vec relations = span_relations(scratch, &guess.span);
    uint32_t *columns = relations.count ? code_columns_find(p, &guess.span.classes, &relations) : NULL;
    pool_free(scratch);
    return columns;
}
