/* Turns a term into a netlist. Runs the term on a bus of nodes. A term's output bus follows from its input bus, so this
 * is type inference too, and a let is typed anew at each use. A plug only rearranges the top of a bus, so it costs the
 * same at any width. */

#include "lddl/lddl.h"

enum { LONGEST_PATH = 160, LONGEST_BUS_SHOWN = 120, POLL_INTERVAL = 1 << 16 };

typedef struct {
    pool *scratch;
    const lddl_circuit *circuit;
    netlist *netlist;
    bus_vec values;
    u32_vec placed; /* for each node of the current leaf's store */
    VEC(bool) name_taken;
    text path, name;
    size_t path_start, anchors, repeats, steps;
    const netlist *cell_store; /* of the cell term whose cells are being made */
    const term *use;           /* the innermost let being expanded */
} flattener;

static bus_id wire(flattener *f, node_id id) { return bus_wire(f->scratch, &f->values, id); }

static bus_id pair(flattener *f, bus_id left, bus_id right) { return bus_pair(f->scratch, &f->values, left, right); }

static bool take_name(flattener *f, name_id name) {
    while (f->name_taken.count <= name) vec_push(f->scratch, &f->name_taken, false);
    bool is_free = !f->name_taken.at[name];
    f->name_taken.at[name] = true;
    return is_free;
}

static name_id name_by_path(flattener *f, const char *last) {
    f->name.count = 0;
    text_put(&f->name, f->path.at + f->path_start);
    text_char(&f->name, '.');
    text_put(&f->name, last);
    for (size_t length = f->name.count;;) {
        name_id name = names_intern(f->netlist->names, f->name.at, f->name.count);
        if (take_name(f, name)) return name;
        text_truncate(&f->name, length);
        text_printf(&f->name, "~%zu", ++f->repeats);
    }
}

/* The first node to ask for a name gets it as it is written; a later one gets its path before it. */
static name_id own_name(flattener *f, const char *prefix, name_id name) {
    name_table *names = f->netlist->names;
    if (name && prefix) {
        f->name.count = 0;
        text_put(&f->name, prefix);
        text_put(&f->name, names_text(names, name));
        name = names_intern(names, f->name.at, f->name.count);
    }
    return !name || take_name(f, name) ? name : name_by_path(f, names_text(names, name));
}

static void describe_bus(text *out, const bus_vec *buses, bus_id id) {
    const bus *b = &buses->at[id];
    if (out->count > LONGEST_BUS_SHOWN || b->kind != BUS_PAIR) {
        text_put(out, b->kind == BUS_PAIR ? "..." : b->kind == BUS_WIRE ? "wire" : "()");
        return;
    }
    text_char(out, '(');
    describe_bus(out, buses, b->left);
    text_put(out, ", ");
    describe_bus(out, buses, b->right);
    text_char(out, ')');
}

static const char *bus_text(flattener *f, const bus_vec *buses, bus_id id) {
    text out = {.pool = f->scratch};
    describe_bus(&out, buses, id);
    return out.at;
}

static _Noreturn void mistyped(flattener *f, const term *t, const char *what, const char *expected, bus_id found) {
    const char *context = !f->use ? ""
                                  : pool_printf(f->scratch, " (in '%s', as used on line %u)",
                                                names_text(f->netlist->names, f->use->name), f->use->line);
    fail_at(f->scratch, (place){f->circuit->file, t->line, t->column},
            "type error: %s: expected the bus %s, found %s%s", what, expected, bus_text(f, &f->values, found), context);
}

typedef void (*wire_visitor)(flattener *f, uint32_t label, node_id value);

/* False if the value has another shape than the pattern, which is one of `patterns`. */
static bool match(flattener *f, const bus_vec *patterns, bus_id pattern, bus_id value, wire_visitor visit) {
    const bus *p = &patterns->at[pattern], *v = &f->values.at[value];
    if (p->kind != v->kind) return false;
    if (p->kind == BUS_WIRE) visit(f, p->left, v->left);
    return p->kind != BUS_PAIR ||
           (match(f, patterns, p->left, v->left, visit) && match(f, patterns, p->right, v->right, visit));
}

typedef node_id (*wire_maker)(flattener *f, uint32_t label);

static bus_id fill(flattener *f, bus_id pattern, wire_maker make) {
    const bus *p = &f->circuit->buses.at[pattern];
    if (p->kind != BUS_PAIR) return p->kind == BUS_WIRE ? wire(f, make(f, p->left)) : EMPTY_BUS;
    bus_id left = fill(f, p->left, make);
    return pair(f, left, fill(f, p->right, make));
}

static bus_id run_gate(flattener *f, const term *t, bus_id in) {
    static const char *const names[] = {[TERM_NOT] = "not", [TERM_AND] = "and", [TERM_OR] = "or"};
    static const uint8_t kinds[] = {[TERM_NOT] = NODE_NOT, [TERM_AND] = NODE_AND, [TERM_OR] = NODE_OR};
    bus whole = f->values.at[in], a = whole, b = whole;
    if (t->kind != TERM_NOT && whole.kind == BUS_PAIR) a = f->values.at[whole.left], b = f->values.at[whole.right];
    if (a.kind != BUS_WIRE || b.kind != BUS_WIRE || (t->kind != TERM_NOT && whole.kind != BUS_PAIR))
        mistyped(f, t, term_keywords[t->kind], t->kind == TERM_NOT ? "wire" : "(wire, wire)", in);
    node gate = {.kind = kinds[t->kind], .a = a.left, .b = b.left, .site = true};
    gate.name = name_by_path(f, names[t->kind]);
    return wire(f, netlist_add(f->netlist, gate));
}

static bus_id run_plug(flattener *f, const term *t, bus_id in) {
    bus whole = f->values.at[in];
    if (t->kind == TERM_ID) return in;
    if (t->kind == TERM_FORK) {
        if (whole.size > MOST_GATES / 2)
            fail_at(f->scratch, (place){f->circuit->file, t->line, t->column},
                    "this FORK makes too large a bus: the limit is %d wires", MOST_GATES);
        return pair(f, in, in);
    }
    bus half = whole.kind == BUS_PAIR && t->kind != TERM_SWAP
                   ? f->values.at[t->kind == TERM_LSH ? whole.left : whole.right]
                   : whole;
    if (half.kind != BUS_PAIR)
        mistyped(f, t, term_keywords[t->kind],
                 t->kind == TERM_SWAP  ? "(a, b)"
                 : t->kind == TERM_LSH ? "((a, b), c)"
                                       : "(a, (b, c))",
                 in);
    if (t->kind == TERM_SWAP) return pair(f, whole.right, whole.left);
    if (t->kind == TERM_LSH) return pair(f, half.left, pair(f, half.right, whole.right));
    return pair(f, pair(f, whole.left, half.left), half.right);
}

static void place_input(flattener *f, uint32_t label, node_id value) { f->placed.at[label] = value; }

static node_id placed_node(flattener *f, uint32_t label) { return f->placed.at[label]; }

static bus_id run_leaf(flattener *f, const term *t, bus_id in) {
    const leaf *l = &t->leaf;
    vec_reserve(f->scratch, &f->placed, l->store->nodes.count);
    node_id *placed = f->placed.at;
    placed[CONSTANT_0] = CONSTANT_0;
    placed[CONSTANT_1] = CONSTANT_1;
    const bus_vec *written = &f->circuit->buses;
    if (!match(f, written, l->inputs, in, place_input)) mistyped(f, t, "logic", bus_text(f, written, l->inputs), in);
    for (node_id id = l->first; id < l->end; id++) {
        node gate = l->store->nodes.at[id];
        if (!is_gate(&gate)) continue;
        gate.a = placed[gate.a];
        gate.b = placed[gate.b];
        gate.name = own_name(f, l->prefix, gate.name);
        if (l->block) gate.block = l->block;
        placed[id] = netlist_add(f->netlist, gate);
    }
    return fill(f, l->outputs, placed_node);
}

static node_id make_cell(flattener *f, uint32_t label) {
    const node *written = &f->cell_store->nodes.at[label];
    node_id cell = netlist_cell(f->netlist, written->name ? own_name(f, NULL, written->name) : name_by_path(f, "cell"),
                                written->start);
    f->netlist->nodes.at[cell].block = written->block;
    return cell;
}

static void latch(flattener *f, node_id cell, node_id next) { netlist_latch(f->netlist, cell, next); }

static bus_id run(flattener *f, const term *t, bus_id in);

/* Paths start afresh when they grow long, or the names of a deep term would take square space. */
static bus_id run_operand(flattener *f, const term *t, size_t position, bus_id in) {
    size_t length = f->path.count, start = f->path_start;
    if (length - start > LONGEST_PATH) {
        f->path_start = length;
        text_put(&f->path, "deep");
        text_number(&f->path, ++f->anchors);
    }
    text_char(&f->path, '.');
    if (t->kind == TERM_USE)
        text_put(&f->path, names_text(f->netlist->names, t->name));
    else
        text_number(&f->path, position + 1);
    bus_id out = run(f, &f->circuit->terms.at[term_operand(f->circuit, t, position)], in);
    text_truncate(&f->path, length);
    f->path_start = start;
    return out;
}

static bus_id run_cell(flattener *f, const term *t, bus_id in) {
    f->cell_store = t->leaf.store;
    bus_id cells = fill(f, t->leaf.inputs, make_cell);
    bus_id out = run_operand(f, t, 0, pair(f, in, cells));
    if (f->values.at[out].kind != BUS_PAIR || !match(f, &f->values, cells, f->values.at[out].right, latch))
        mistyped(f, t, "the result of this cell's body",
                 pool_printf(f->scratch, "(a, %s)", bus_text(f, &f->values, cells)), out);
    return f->values.at[out].left;
}

static bus_id run(flattener *f, const term *t, bus_id in) {
    if (++f->steps % POLL_INTERVAL == 0) pool_poll(f->scratch);
    switch (t->kind) {
    case TERM_CELL: return run_cell(f, t, in);
    case TERM_LOGIC: return run_leaf(f, t, in);
    case TERM_SEQUENCE:
        for (size_t i = 0; i < t->operand_count; i++) in = run_operand(f, t, i, in);
        return in;
    case TERM_PARALLEL: {
        if (f->values.at[in].kind != BUS_PAIR) mistyped(f, t, "[ , ]", "(a, b)", in);
        bus_id left = run_operand(f, t, 0, f->values.at[in].left);
        return pair(f, left, run_operand(f, t, 1, f->values.at[in].right));
    }
    case TERM_USE: {
        const term *outer = f->use;
        f->use = t;
        in = run_operand(f, t, 0, in);
        f->use = outer;
        return in;
    }
    default: return is_gate_term(t->kind) ? run_gate(f, t, in) : run_plug(f, t, in);
    }
}

static node_id make_input(flattener *f, uint32_t label) { return netlist_input(f->netlist, own_name(f, NULL, label)); }

static void make_output(flattener *f, uint32_t label, node_id value) { netlist_output(f->netlist, label, value); }

static void run_circuit(pool *p, void *argument) {
    (void)p;
    flattener *f = argument;
    const lddl_circuit *c = f->circuit;
    bus_id out = run(f, &c->terms.at[c->body], fill(f, c->inputs, make_input));
    if (!match(f, &c->buses, c->outputs, out, make_output))
        mistyped(f, &(term){.line = c->outputs_line, .column = c->outputs_column}, "the circuit's outputs",
                 bus_text(f, &c->buses, c->outputs), out);
}

netlist *lddl_flatten(pool *p, const lddl_circuit *c) {
    pool *scratch = pool_new(p);
    flattener f = {.scratch = scratch,
                   .circuit = c,
                   .netlist = netlist_like(p, c->about),
                   .values = buses_new(scratch),
                   .path.pool = scratch,
                   .name.pool = scratch};
    text_printf(&f.path, "%.*s", LONGEST_PATH / 2, c->about->name);
    with_stack_for(p, lddl_depth(c), run_circuit, &f);
    pool_free(scratch);
    return f.netlist;
}
