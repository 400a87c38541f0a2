/* Traces signals back to what makes them, and adds the few gates that stand for clocks. */
#include "formats/normalise/tracer.h"

static origin both(origin a, origin b, origin otherwise) {
    if (a == LOW || b == HIGH || a == b) return a;
    if (b == LOW || a == HIGH) return b;
    return a == (b ^ 1) ? LOW : otherwise;
}

origin *find_origins(const tracer *t, origin low) {
    origin *of = NEW_ARRAY(t->normaliser->scratch, origin, t->size);
    for (node_id id = 0; id < t->size; id++) {
        const node *v = &t->draft->nodes.at[id];
        const hold *h = hold_of(t->normaliser, id);
        switch (v->kind) {
        case NODE_CONSTANT: of[id] = v->start; break;
        case NODE_INPUT: of[id] = h && !h->is_reset ? h->value : id == low / 2 ? low % 2 : 2 * id; break;
        case NODE_BUF: of[id] = of[v->a]; break;
        case NODE_NOT: of[id] = of[v->a] ^ 1; break;
        case NODE_AND: of[id] = both(of[v->a], of[v->b], 2 * id); break;
        case NODE_OR: of[id] = both(of[v->a] ^ 1, of[v->b] ^ 1, 2 * id + 1) ^ 1; break;
        default: of[id] = 2 * id;
        }
        if (t->cell_number[id] && of[id] > HIGH) of[id] = 2 * t->draft->cells.at[t->cell_number[id] - 1];
    }
    return of;
}

tracer tracer_new(normaliser *s) {
    pool *p = s->scratch;
    node_id size = netlist_size(s->draft);
    tracer t = {.normaliser = s,
                .draft = s->draft,
                .size = size,
                .cell_number = NEW_ARRAY(p, uint32_t, size),
                .cells = NEW_ARRAY(p, traced_cell, s->draft->cells.count),
                .edge_numbers.pool = p,
                .visit = NEW_ARRAY(p, uint32_t, size),
                .reads_clock = NEW_ARRAY(p, bool, size),
                .truths = NEW_ARRAY(p, truth_table, size),
                .copies = NEW_ARRAY(p, node_id, size)};
    for (uint32_t i = 0; i < s->notes->cells.count; i++) {
        node_id cell = s->draft->cells.at[i], seen = s->notes->cells.at[i].seen;
        t.cell_number[cell] = i + 1;
        t.cells[i].data = s->draft->nodes.at[cell].a;
        if (is_gate(&s->draft->nodes.at[seen])) t.cell_number[seen] = i + 1;
    }
    t.origins = find_origins(&t, LOW);
    return t;
}

bool ends_cone(const tracer *t, node_id id) {
    return t->origins[id] <= HIGH || t->cell_number[id] || !is_gate(&t->draft->nodes.at[id]);
}

u32_vec walk_cone(tracer *t, node_id root) {
    u32_vec cone = {0};
    vec_push(t->normaliser->scratch, &cone, root);
    t->visit[root] = ++t->walks;
    for (size_t i = 0; i < cone.count; i++) {
        const node *v = &t->draft->nodes.at[cone.at[i]];
        for (unsigned pin = 0; !ends_cone(t, cone.at[i]) && pin < node_arity(v); pin++) {
            node_id operand = node_operand(v, pin);
            if (t->visit[operand] == t->walks) continue;
            t->visit[operand] = t->walks;
            vec_push(t->normaliser->scratch, &cone, operand);
        }
    }
    u32_sort(cone.at, cone.count);
    return cone;
}

const char *driver_name(const netlist *n, node_id id) {
    node_id named = id;
    for (;; id = n->nodes.at[id].a) {
        if (n->nodes.at[id].name) named = id;
        if (n->nodes.at[id].kind != NODE_BUF && (n->nodes.at[id].kind != NODE_NOT || n->nodes.at[id].name))
            return n->nodes.at[named].name ? node_name(n, named) : "(unnamed)";
    }
}

node_id both_of(netlist *n, node_id a, node_id b) {
    if (a == CONSTANT_0 || b == CONSTANT_1) return a;
    return b == CONSTANT_0 || a == CONSTANT_1 ? b : netlist_and(n, a, b);
}

node_id either_of(netlist *n, node_id a, node_id b) {
    if (a == CONSTANT_1 || b == CONSTANT_0) return a;
    return b == CONSTANT_1 || a == CONSTANT_0 ? b : netlist_or(n, a, b);
}

node_id inverse_of(netlist *n, node_id a) { return a <= CONSTANT_1 ? !a : netlist_not(n, a); }

node_id glitch_of(netlist *n, node_id a) { return both_of(n, a, inverse_of(n, a)); }

node_id choice_of(netlist *n, node_id select, node_id if_0, node_id if_1) {
    if (select <= CONSTANT_1) return select ? if_1 : if_0;
    node_id chosen = netlist_mux(n, select, if_0, if_1);
    return either_of(n, chosen, both_of(n, if_0, if_1));
}
