/* Holds input ports at constants. Nameless gates that a held port decides, such as a flip-flop's own reset, are left
 * out; a site never is, and no constant passes through one, since a fault may strike it. */
#include "netlist/hold.h"

#include <string.h>

enum { VARIES = 2 };

typedef enum { FOLD_NOTHING, FOLD_KEEPING_SITES, FOLD_ALL } fold_extent;

typedef struct {
    node_id *stand_in; /* for each node, the one whose value it has: itself, if it is not folded */
    uint8_t *constant; /* for each node, 0, 1 or VARIES */
} folder;

static node_id fold_gate(const folder *f, node_id id, const node *v, fold_extent extent) {
    uint8_t a = f->constant[v->a], b = f->constant[v->b], winner = v->kind == NODE_OR;
    if (v->kind == NODE_BUF) return a == VARIES ? f->stand_in[v->a] : a;
    if (v->kind == NODE_NOT) return a == VARIES ? id : !a;
    if (a == winner || b == winner) return winner;
    if (a != VARIES) return b == VARIES ? f->stand_in[v->b] : b;
    bool is_repeated = extent == FOLD_ALL && f->stand_in[v->a] == f->stand_in[v->b];
    return b == VARIES && !is_repeated ? id : f->stand_in[v->a];
}

static uint8_t *values_by_node(pool *p, const netlist *n, fixed_vec fixed) {
    uint8_t *values = memset(NEW_ARRAY(p, uint8_t, n->nodes.count), VARIES, n->nodes.count);
    vec_each (one, &fixed) values[one->node] = one->value;
    return values;
}

static node_id *fold(pool *p, const netlist *n, fixed_vec fixed, fold_extent extent) {
    folder f = {NEW_ARRAY(p, node_id, n->nodes.count), values_by_node(p, n, fixed)};
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        bool may_fold = extent == FOLD_ALL || (extent == FOLD_KEEPING_SITES && !v->site);
        node_id equal = id;
        if (extent != FOLD_NOTHING && f.constant[id] != VARIES)
            equal = f.constant[id];
        else if (may_fold && is_gate(v) && !v->unknown)
            equal = fold_gate(&f, id, v, extent);
        f.constant[id] = equal <= CONSTANT_1 ? (uint8_t)equal : VARIES;
        f.stand_in[id] = v->name && extent != FOLD_ALL ? id : equal;
    }
    pool_release(f.constant);
    return f.stand_in;
}

node_id *netlist_cofactor(pool *p, const netlist *n, fixed_vec fixed) { return fold(p, n, fixed, FOLD_ALL); }

static bool *mark_needed(pool *p, const netlist *n, const bool *live, const node_id *stand_in) {
    bool *needed = NEW_ARRAY(p, bool, n->nodes.count);
    needed[CONSTANT_0] = needed[CONSTANT_1] = true;
    vec_each (output, &n->outputs) needed[stand_in[output->node]] = true;
    vec_each (cell, &n->cells)
        if (!live || live[*cell]) needed[*cell] = needed[stand_in[n->nodes.at[*cell].a]] = true;
    vec_each (control, &n->controls)
        if (!live || live[control->cell]) needed[stand_in[control->node]] = needed[stand_in[control->value]] = true;
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        needed[id] |= (!live || live[id]) && (v->name || v->kind == NODE_INPUT);
        if (needed[id] && is_gate(v)) needed[stand_in[v->a]] = needed[stand_in[v->b]] = true;
    }
    return needed;
}

/* The original's controls, but for those that the held ports decide. */
static netlist without_decided_controls(pool *p, const netlist *original, fixed_vec ports) {
    netlist n = *original;
    n.controls = (control_vec){0};
    if (!original->controls.count) return n;
    const node_id *equal = netlist_cofactor(p, original, ports);
    vec_each (control, &original->controls)
        if (equal[control->node] > CONSTANT_1) vec_push(p, &n.controls, *control);
    return n;
}

netlist *netlist_hold(pool *p, const netlist *original, fixed_vec ports, const bool *live, hold_options options) {
    pool *scratch = pool_new(p);
    const netlist old = without_decided_controls(scratch, original, ports);
    netlist *n = netlist_like(p, &old);
    bool folds = ports.count && !options.strike_inputs && !options.whole;
    const node_id *stand_in = fold(scratch, &old, ports, folds ? FOLD_KEEPING_SITES : FOLD_NOTHING);
    const bool *needed = mark_needed(scratch, &old, live, stand_in);
    const uint8_t *held = values_by_node(scratch, &old, ports);
    node_id *copy = NEW_ARRAY(scratch, node_id, old.nodes.count);
    copy[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(&old); id++) {
        node v = old.nodes.at[id];
        if (!needed[id]) continue;
        if (held[id] != VARIES) {
            v = (node){.kind = NODE_BUF, .a = held[id], .name = v.name, .site = options.strike_inputs};
            vec_push(p, &n->held, (held_port){.name = node_name(&old, id), .value = held[id]});
        } else if (is_gate(&v)) {
            v.a = copy[stand_in[v.a]];
            v.b = copy[stand_in[v.b]];
        }
        copy[id] = netlist_add(n, v);
    }
    vec_each (cell, &n->cells) netlist_latch(n, *cell, copy[stand_in[n->nodes.at[*cell].a]]);
    vec_each (output, &old.outputs) netlist_output(n, output->name, copy[stand_in[output->node]]);
    vec_each (reset, &old.resets)
        if (held[reset->node] == VARIES) vec_push(p, &n->resets, (reset_port){copy[reset->node], reset->level});
    vec_each (c, &old.controls)
        if (needed[c->cell])
            vec_push(p, &n->controls,
                     (cell_control){copy[c->cell], copy[stand_in[c->node]], copy[stand_in[c->value]], c->level,
                                    c->synchronous});
    pool_free(scratch);
    return n;
}
