/* Copies the live nodes. Nameless gates that a held port decides, such as a flip-flop's own reset, are left out; a site
 * never is, and no constant passes through one, since a fault may strike it. */
#include "formats/normalise/steps.h"

enum { VARIES = 2 };

typedef struct {
    const normaliser *normaliser;
    node_id *stand_in; /* for each node, the one whose value it has: itself, if it is not folded */
    uint8_t *constant; /* for each node, 0, 1 or VARIES */
} folder;

static node_id fold_gate(const folder *f, node_id id, const node *v) {
    uint8_t a = f->constant[v->a], b = f->constant[v->b], winner = v->kind == NODE_OR;
    if (v->kind == NODE_BUF) return a == VARIES ? f->stand_in[v->a] : a;
    if (v->kind == NODE_NOT) return a == VARIES ? id : !a;
    if (a == winner || b == winner) return winner;
    if (a != VARIES) return b == VARIES ? f->stand_in[v->b] : b;
    return b == VARIES ? id : f->stand_in[v->a];
}

static node_id *fold_held_ports(const normaliser *s) {
    const netlist *n = s->draft;
    folder f = {s, NEW_ARRAY(s->scratch, node_id, n->nodes.count), NEW_ARRAY(s->scratch, uint8_t, n->nodes.count)};
    bool folds = s->holds.count && !s->options->strike_inputs && !s->options->whole;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        node_id equal = id;
        if (folds && hold_of(s, id)) equal = hold_of(s, id)->value;
        if (folds && is_gate(v) && !v->site) equal = fold_gate(&f, id, v);
        f.constant[id] = equal <= CONSTANT_1 ? (uint8_t)equal : VARIES;
        f.stand_in[id] = v->name ? id : equal;
    }
    return f.stand_in;
}

static bool *mark_needed(const normaliser *s, const node_id *stand_in) {
    const netlist *n = s->draft;
    bool *needed = NEW_ARRAY(s->scratch, bool, n->nodes.count);
    vec_each (output, &n->outputs) needed[stand_in[output->node]] = true;
    vec_each (cell, &n->cells)
        if (s->live[*cell]) needed[*cell] = needed[stand_in[n->nodes.at[*cell].a]] = true;
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        needed[id] |= s->live[id] && v->name;
        if (needed[id] && is_gate(v)) needed[stand_in[v->a]] = needed[stand_in[v->b]] = true;
    }
    return needed;
}

netlist *normalise_rebuild(const normaliser *s) {
    const netlist *draft = s->draft;
    netlist *n = netlist_like(draft->pool, draft);
    const node_id *stand_in = fold_held_ports(s);
    const bool *needed = mark_needed(s, stand_in);
    node_id *copy = NEW_ARRAY(s->scratch, node_id, draft->nodes.count);
    copy[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(draft); id++) {
        node v = draft->nodes.at[id];
        const hold *h = hold_of(s, id);
        if (!needed[id]) continue;
        if (h) {
            v = (node){.kind = NODE_BUF, .a = h->value, .name = v.name, .site = s->options->strike_inputs};
            vec_push(n->pool, &n->held, (held_port){node_name(draft, id), h->value, h->is_reset, h->asynchronous});
        } else if (is_gate(&v)) {
            v.a = copy[stand_in[v.a]];
            v.b = copy[stand_in[v.b]];
        }
        copy[id] = netlist_add(n, v);
    }
    vec_each (cell, &n->cells) netlist_latch(n, *cell, copy[stand_in[n->nodes.at[*cell].a]]);
    vec_each (output, &draft->outputs) netlist_output(n, output->name, copy[stand_in[output->node]]);
    return n;
}
