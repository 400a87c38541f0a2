/* Folds the gates that are no sites into the tables that read them. Multiplying a formula out keeps its glitches,
 * provided that no product is dropped for holding a signal and its inverse. A reader takes a wide cover as written, and
 * a narrow one as free of hazards; where that would be untrue, a signal and its inverse get a pin each, since a unate
 * cover has no hazards to lose. */
#include "formats/core/fold.h"

#include <string.h>

#include "formats/core/table.h"

enum { LARGEST_COPY = 64, LARGEST_GROWTH = 4096, DEEPEST_FOLD = 200, FEW_ROWS = 2 };

/* Of a gate multiplied out; the index is the value that the rows give. */
typedef struct {
    float rows[2], literals[2], leaves;
    unsigned depth;
} cost;

typedef uint32_t literal; /* twice a node, plus the value that it must have */
#define END_OF_ROW UINT32_MAX

struct folding {
    pool *pool;
    const netlist *netlist;
    bool *written;
    node_id *signal;
    cost *costs;
    u32_vec sum, todo; /* stacks: rows of literals, and literals yet to multiply out */
    uint32_t *pin_of;  /* by literal, from 1 */
    cover cover;
};

static const cost leaf_cost = {{1, 1}, {1, 1}, 1, 0};

static cost operand_cost(const folding *f, node_id id) {
    return f->written[f->signal[id]] ? leaf_cost : f->costs[f->signal[id]];
}

static cost gate_cost(const folding *f, const node *v) {
    cost a = operand_cost(f, v->a), b = operand_cost(f, v->b);
    if (v->kind == NODE_BUF) return a;
    if (v->kind == NODE_NOT) return (cost){{a.rows[1], a.rows[0]}, {a.literals[1], a.literals[0]}, a.leaves, a.depth};
    a.depth += f->netlist->nodes.at[f->signal[v->a]].kind != v->kind;
    b.depth += f->netlist->nodes.at[f->signal[v->b]].kind != v->kind;
    cost c = {.leaves = a.leaves + b.leaves, .depth = a.depth > b.depth ? a.depth : b.depth};
    bool both = v->kind == NODE_AND;
    c.rows[both] = a.rows[both] * b.rows[both];
    c.literals[both] = a.literals[both] * b.rows[both] + b.literals[both] * a.rows[both];
    c.rows[!both] = a.rows[!both] + b.rows[!both];
    c.literals[!both] = a.literals[!both] + b.literals[!both];
    return c;
}

static bool affordable(cost c, bool value) { return c.literals[value] <= c.leaves + LARGEST_GROWTH; }

static void mark(folding *f, node_id id) { f->written[f->signal[id]] = true; }

static uint32_t *count_readers(const folding *f) {
    const netlist *n = f->netlist;
    uint32_t *readers = NEW_ARRAY(f->pool, uint32_t, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (!is_gate(v) || f->signal[id] != id) continue;
        readers[f->signal[v->a]]++;
        if (is_binary(v)) readers[f->signal[v->b]]++;
    }
    return readers;
}

static void choose_tables(folding *f) {
    const netlist *n = f->netlist;
    uint32_t *readers = count_readers(f);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        if (id <= CONSTANT_1) f->written[id] |= readers[id] > 0;
        if (!is_gate(v) || f->signal[id] != id) continue;
        cost c = gate_cost(f, v);
        if (c.depth > DEEPEST_FOLD || (!affordable(c, false) && !affordable(c, true))) {
            mark(f, v->a);
            mark(f, v->b);
            c = gate_cost(f, v);
        }
        f->costs[id] = c;
        if (readers[id] > 1 && c.leaves > LARGEST_COPY) f->written[id] = true;
    }
    pool_release(readers);
}

folding *folding_new(pool *p, const netlist *n) {
    folding *f = NEW(p, folding);
    *f = (folding){.pool = p, .netlist = n, .cover.rows.pool = p};
    f->written = NEW_ARRAY(p, bool, n->nodes.count);
    f->signal = NEW_ARRAY(p, node_id, n->nodes.count);
    f->costs = NEW_ARRAY(p, cost, n->nodes.count);
    f->pin_of = NEW_ARRAY(p, uint32_t, 2 * n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        f->signal[id] = v->kind == NODE_BUF && !v->site && !v->name ? f->signal[v->a] : id;
        f->written[id] = v->site || v->kind == NODE_INPUT || v->kind == NODE_CELL;
    }
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (n->nodes.at[id].kind != NODE_BUF || f->signal[id] != id) continue;
        /* An alias is kept if that costs no site. */
        node_id behind = f->signal[n->nodes.at[id].a];
        f->written[id] |= f->written[behind] || behind <= CONSTANT_1;
        if (!f->written[id]) f->signal[id] = behind;
    }
    for (node_id id = 0; id < netlist_size(n); id++) f->signal[id] = f->signal[f->signal[id]];
    vec_each (cell, &n->cells) mark(f, n->nodes.at[*cell].a);
    vec_each (control, &n->controls) mark(f, control->node);
    vec_each (output, &n->outputs) mark(f, output->node);
    choose_tables(f);
    return f;
}

const bool *folding_written(const folding *f) { return f->written; }

node_id folding_signal(const folding *f, node_id id) { return f->signal[id]; }

void folding_warn(const folding *f, size_t more) {
    const netlist *n = f->netlist;
    for (node_id id = 0; id < netlist_size(n); id++)
        more += f->written[id] && is_logic(&n->nodes.at[id]) && !n->nodes.at[id].site;
    if (more)
        warn_at(f->pool, NOWHERE,
                "this format makes a fault site of %zu more gate%s; .lddl keeps the sites as they are", more,
                plural(more));
}

/* Replaces the two sums on top of the stack by their product. */
static void multiply(folding *f, size_t first, size_t second) {
    size_t end = f->sum.count;
    for (size_t a = first, a_end = a; a < second; a = ++a_end) {
        while (f->sum.at[a_end] != END_OF_ROW) a_end++;
        for (size_t b = second; b < end; b++) {
            if (b == second || f->sum.at[b - 1] == END_OF_ROW)
                for (size_t i = a; i < a_end; i++) vec_push(f->pool, &f->sum, f->sum.at[i]);
            vec_push(f->pool, &f->sum, f->sum.at[b]);
        }
    }
    memmove(f->sum.at + first, f->sum.at + end, (f->sum.count - end) * sizeof *f->sum.at);
    f->sum.count -= end - first;
}

static literal past_inverters(const folding *f, literal l, node_id root) {
    for (;;) {
        const node *v = &f->netlist->nodes.at[l / 2];
        if ((f->written[l / 2] && l / 2 != root) || is_binary(v)) return l;
        l = 2 * f->signal[v->a] + (l % 2 ^ (v->kind == NODE_NOT));
    }
}

static bool is_product(const folding *f, literal l) { return (f->netlist->nodes.at[l / 2].kind == NODE_AND) == l % 2; }

/* Pushes the rows of a literal, and returns how many. Only a change between sum and product recurses. */
static size_t expand(folding *f, literal top, node_id root) {
    top = past_inverters(f, top, root);
    bool product = is_product(f, top);
    size_t first = f->sum.count, base = f->todo.count, rows = 0;
    vec_push(f->pool, &f->todo, top);
    while (f->todo.count > base) {
        literal l = past_inverters(f, vec_pop(&f->todo), root);
        const node *v = &f->netlist->nodes.at[l / 2];
        bool is_leaf = f->written[l / 2] && l / 2 != root;
        if (!is_leaf && is_product(f, l) == product) {
            vec_push(f->pool, &f->todo, 2 * f->signal[v->b] + l % 2);
            vec_push(f->pool, &f->todo, 2 * f->signal[v->a] + l % 2);
            continue;
        }
        if (is_leaf && product && rows == 1) {
            vec_last(&f->sum) = l;
            vec_push(f->pool, &f->sum, END_OF_ROW);
            continue;
        }
        size_t second = f->sum.count, added = 1;
        if (is_leaf)
            u32_append(f->pool, &f->sum, (literal[]){l, END_OF_ROW}, 2);
        else
            added = expand(f, l, root);
        if (product && rows) multiply(f, first, second);
        rows = product && rows ? rows * added : rows + added;
    }
    return rows;
}

/* Fills in pins and rows. False if a row needs one pin at both values. */
static bool lay_out(folding *f, bool pin_for_each_value) {
    cover *c = &f->cover;
    literal mask = pin_for_each_value ? UINT32_MAX : ~(literal)1;
    c->pins.count = 0;
    vec_each (l, &f->sum) {
        if (*l == END_OF_ROW || f->pin_of[*l & mask]) continue;
        vec_push(f->pool, &c->pins, *l / 2);
        f->pin_of[*l & mask] = (uint32_t)c->pins.count;
    }
    c->rows.count = c->row_count * c->pins.count;
    vec_reserve(f->pool, &c->rows, c->rows.count + 1);
    char *row = memset(c->rows.at, '-', c->rows.count);
    bool consistent = true;
    vec_each (l, &f->sum) {
        if (*l == END_OF_ROW) {
            row += c->pins.count;
            continue;
        }
        char *column = &row[f->pin_of[*l & mask] - 1], value = *l % 2 ? '1' : '0';
        consistent &= *column == '-' || *column == value;
        *column = value;
    }
    vec_each (pin, &c->pins) f->pin_of[2 * *pin] = f->pin_of[2 * *pin + 1] = 0;
    return consistent;
}

static implicant implicant_of_row(const cover *c, size_t row) {
    implicant result = {0};
    for (size_t pin = 0; pin < c->pins.count; pin++) {
        char column = c->rows.at[row * c->pins.count + pin];
        if (column != '-') *(column == '1' ? &result.ones : &result.zeros) |= (uint8_t)(1U << pin);
    }
    return result;
}

static truth_table truth_of_rows(const cover *c) { return cover_truth(c->rows.at, c->row_count, c->pins.count); }

static bool reader_would_drop_hazard(const cover *c) {
    if (c->pins.count > TABLE_PINS || c->row_count == 1) return false;
    implicant primes[MOST_PRIMES];
    for (size_t i = truth_primes(truth_of_rows(c), primes); i-- > 0;) {
        bool listed = false;
        for (size_t row = 0; row < c->row_count && !listed; row++) {
            implicant own = implicant_of_row(c, row);
            listed = own.ones == primes[i].ones && own.zeros == primes[i].zeros;
        }
        if (!listed) return true;
    }
    return false;
}

/* A table that equals one pin would be no site, so it becomes the AND of that pin with itself. */
static void keep_site(folding *f) {
    cover *c = &f->cover;
    if (c->pins.count > TABLE_PINS) return;
    truth_table truth = c->value ? truth_of_rows(c) : ~truth_of_rows(c);
    for (size_t i = 0; i < c->pins.count; i++) {
        if (truth != pin_truth[i]) continue;
        node_id pin = c->pins.at[i];
        c->pins.count = c->rows.count = 0;
        u32_append(f->pool, &c->pins, (node_id[]){pin, pin}, 2);
        text_put(&c->rows, "11");
        c->row_count = 1;
        c->value = true;
        return;
    }
}

const cover *folding_cover(folding *f, node_id gate) {
    cover *c = &f->cover;
    const node *v = &f->netlist->nodes.at[gate];
    cost own = f->costs[gate];
    c->value =
        affordable(own, true) && (own.rows[1] <= FEW_ROWS || own.rows[1] <= own.rows[0] || !affordable(own, false));
    f->sum.count = 0;
    c->row_count = expand(f, 2 * gate + c->value, gate);
    if (!lay_out(f, false) || reader_would_drop_hazard(c)) lay_out(f, true);
    if (v->site) keep_site(f);
    return c;
}
