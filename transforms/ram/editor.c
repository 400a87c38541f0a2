/* Adds gates to a netlist, proves small facts about them, and at the end puts its nodes in order again. */
#include "transforms/ram/editor.h"

#include <string.h>

enum { MOST_CONFLICTS = 2000 };

node_id edit_not(ram_editor *e, node_id a) { return a <= CONSTANT_1 ? !a : netlist_not(e->netlist, a); }

node_id edit_and(ram_editor *e, node_id a, node_id b) {
    if (a == CONSTANT_0 || b == CONSTANT_1 || a == b) return a;
    return a == CONSTANT_1 || b == CONSTANT_0 ? b : netlist_and(e->netlist, a, b);
}

node_id edit_or(ram_editor *e, node_id a, node_id b) {
    if (a == CONSTANT_1 || b == CONSTANT_0 || a == b) return a;
    return a == CONSTANT_0 || b == CONSTANT_1 ? b : netlist_or(e->netlist, a, b);
}

node_id edit_mux(ram_editor *e, node_id select, node_id if_0, node_id if_1) {
    if (if_0 == if_1) return if_0;
    node_id chosen = edit_and(e, select, if_1);
    return edit_or(e, chosen, edit_and(e, edit_not(e, select), if_0));
}

node_id edit_xor(ram_editor *e, node_id a, node_id b) { return edit_mux(e, a, b, edit_not(e, b)); }

node_id edit_equal(ram_editor *e, const u32_vec *a, const u32_vec *b) {
    node_id differs = CONSTANT_0;
    for (size_t i = 0; i < a->count; i++) differs = edit_or(e, differs, edit_xor(e, a->at[i], b->at[i]));
    return edit_not(e, differs);
}

node_id edit_any(ram_editor *e, const u32_vec *enables) {
    node_id any = CONSTANT_0;
    for (size_t i = 0; i < enables->count; i++)
        if (!i || enables->at[i] != enables->at[i - 1]) any = edit_or(e, any, enables->at[i]);
    return any;
}

node_id edit_writes(ram_editor *e, const array *a) {
    node_id any = CONSTANT_0;
    vec_each (own, &a->writes) any = edit_or(e, any, edit_any(e, &own->enables));
    return any;
}

node_id edit_cell(ram_editor *e, const char *name, uint16_t domain, bool start, node_id next) {
    netlist *n = e->netlist;
    while (names_find(n->names, name, strlen(name))) name = pool_printf(e->pool, "%s_", name);
    node_id cell = netlist_cell(n, names_add(n->names, name), start);
    n->nodes.at[cell].domain = domain;
    netlist_latch(n, cell, next);
    return cell;
}

u32_vec edit_inputs(ram_editor *e, size_t count) {
    u32_vec inputs = {0};
    while (inputs.count < count) vec_push(e->pool, &inputs, netlist_input(e->netlist, NO_NAME));
    return inputs;
}

void edit_replace(ram_editor *e, node_id old, node_id replacement) { map_at(&e->replacements, old, replacement); }

bool is_replaced(const ram_editor *e, node_id id) { return map_find(&e->replacements, id) != NULL; }

node_id behind_buffers(const netlist *n, node_id id) {
    while (n->nodes.at[id].kind == NODE_BUF) id = n->nodes.at[id].a;
    return id;
}

literal literal_of_node(aig *g, const node *v, const literal *earlier) {
    if (v->kind == NODE_CONSTANT) return v->start;
    if (!is_gate(v)) return aig_fresh(g, false);
    if (!is_binary(v)) return earlier[v->a] ^ (v->kind == NODE_NOT);
    return (v->kind == NODE_AND ? aig_and : aig_or)(g, earlier[v->a], earlier[v->b]);
}

bool is_tautology(ram_editor *e, const literal *clause, size_t count) {
    lemma proof;
    return prover_prove(e->prover, clause, count, MOST_CONFLICTS, &proof) == PROOF_FOUND;
}

bool always_equal(ram_editor *e, node_id a, node_id b) {
    const netlist *n = e->netlist;
    while (e->literals.count < n->nodes.count)
        vec_push(e->pool, &e->literals,
                 literal_of_node(e->prover->aig, &n->nodes.at[e->literals.count], e->literals.at));
    literal x = e->literals.at[a], y = e->literals.at[b];
    return x == y || (is_tautology(e, (literal[]){x ^ 1, y}, 2) && is_tautology(e, (literal[]){x, y ^ 1}, 2));
}

typedef struct {
    const ram_editor *editor;
    netlist *result;
    node_id *image;
    u32_vec path;
} rebuilder;

/* A replacement reads only inputs and cells that are newer than what it replaces, so this ends. */
static node_id image_of(rebuilder *r, node_id root) {
    const ram_editor *e = r->editor;
    vec_push(e->pool, &r->path, root);
    while (r->path.count) {
        node_id id = vec_last(&r->path);
        node v = e->netlist->nodes.at[id];
        const uint32_t *replacement = is_gate(&v) ? NULL : map_find(&e->replacements, id);
        if (replacement) v.a = v.b = *replacement;
        if (r->image[id] != NO_NODE) {
            r->path.count--;
        } else if (r->image[v.a] == NO_NODE || r->image[v.b] == NO_NODE) {
            vec_push(e->pool, &r->path, r->image[v.a] == NO_NODE ? v.a : v.b);
        } else {
            v.a = r->image[v.a];
            v.b = r->image[v.b];
            r->image[id] = replacement ? v.a : netlist_add(r->result, v);
        }
    }
    return r->image[root];
}

netlist *edit_finish(pool *p, ram_editor *e) {
    const netlist *old = e->netlist;
    size_t size = old->nodes.count;
    netlist *n = netlist_like(p, old);
    rebuilder r = {e, n, memset(NEW_ARRAY(e->pool, node_id, size), 0xff, size * sizeof(node_id)), {0}};
    for (node_id id = 0; id < size; id++)
        if (!is_gate(&old->nodes.at[id]) && !is_replaced(e, id))
            r.image[id] = id <= CONSTANT_1 ? id : netlist_add(n, old->nodes.at[id]);
    vec_each (cell, &old->cells)
        if (!is_replaced(e, *cell)) netlist_latch(n, r.image[*cell], image_of(&r, old->nodes.at[*cell].a));
    vec_each (output, &old->outputs) netlist_output(n, output->name, image_of(&r, output->node));
    vec_each (reset, &old->resets) vec_push(p, &n->resets, (reset_port){r.image[reset->node], reset->level});
    vec_each (original, &old->controls) {
        if (is_replaced(e, original->cell)) continue;
        cell_control own = *original;
        own.cell = r.image[own.cell];
        own.node = image_of(&r, own.node);
        own.value = image_of(&r, own.value);
        vec_push(p, &n->controls, own);
    }
    return n;
}
