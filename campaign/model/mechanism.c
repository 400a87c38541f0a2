/* The boundary of a declared safety mechanism: the signals that enter it and leave it. */
#include "campaign/model/mechanism.h"

#include <string.h>

#include "base/text.h"

/* By its own name, or by that of an instance around it. */
static bool is_named_by(pool *p, const netlist *n, node_id id, const char *glob) {
    if (glob_matches(glob, node_name(n, id))) return true;
    if (!n->nodes.at[id].block) return false;
    char *block = pool_printf(p, "%s", names_text(n->names, n->nodes.at[id].block));
    char *end = block + strlen(block);
    for (; end && !glob_matches(glob, block); end = strrchr(block, '.')) *end = '\0';
    bool matches = glob_matches(glob, block);
    pool_release(block);
    return matches;
}

/* What is no site goes with the sites: the inner gates of a table with their readers, a buffer with its driver. */
static void adopt_wiring(pool *p, const netlist *n, bool *inside) {
    bool *read_inside = NEW_ARRAY(p, bool, n->nodes.count), *read_outside = NEW_ARRAY(p, bool, n->nodes.count);
    vec_each (output, &n->outputs) read_outside[output->node] = true;
    vec_each (cell, &n->cells) (inside[*cell] ? read_inside : read_outside)[n->nodes.at[*cell].a] = true;
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        if (!is_gate(v)) continue;
        if (!v->site) inside[id] = read_inside[id] && !read_outside[id];
        bool *read = inside[id] ? read_inside : read_outside;
        read[v->a] = read[v->b] = true;
    }
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].kind == NODE_BUF && !n->nodes.at[id].site) inside[id] |= inside[n->nodes.at[id].a];
}

static bool *find_members(pool *p, const testbench *s, const string_vec *globs) {
    const netlist *n = s->hardened;
    bool *inside = NEW_ARRAY(p, bool, n->nodes.count);
    vec_each (glob, globs) {
        bool matched = false;
        for (node_id id = 0; id < netlist_size(n); id++)
            if (s->net->nodes.at[s->base + id].site && is_named_by(p, n, id, *glob)) inside[id] = matched = true;
        if (!matched) fail_at(p, NOWHERE, "--mechanism '%s' matches no site or instance", *glob);
    }
    adopt_wiring(p, n, inside);
    return inside;
}

static void find_boundary(pool *p, testbench *s, const bool *inside) {
    const netlist *n = s->hardened;
    bool *crosses = NEW_ARRAY(p, bool, n->nodes.count), *voted = NEW_ARRAY(p, bool, n->outputs.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        for (unsigned pin = 0; pin < node_arity(v); pin++)
            crosses[node_operand(v, pin)] |= inside[node_operand(v, pin)] != inside[id];
    }
    vec_each (d, &s->contract->delivers) {
        watch triple = {REPLICAS, {0}};
        bool leaves = false;
        for (uint32_t j = 0; d->count == REPLICAS && j < REPLICAS; j++) {
            voted[d->ports[j]] = true;
            leaves |= inside[n->outputs.at[d->ports[j]].node];
            triple.nodes[j] = s->base + n->outputs.at[d->ports[j]].node;
        }
        if (leaves) vec_push(p, &s->mechanism_outputs, triple);
    }
    for (size_t i = 0; i < n->outputs.count; i++)
        if (!voted[i]) crosses[n->outputs.at[i].node] |= inside[n->outputs.at[i].node];
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        watch_vec *side = inside[id] ? &s->mechanism_outputs : &s->mechanism_inputs;
        if (crosses[id]) vec_push(p, side, (watch){1, {s->base + id}});
    }
}

void mechanism_declare(pool *p, testbench *s, const string_vec *globs) {
    s->covered = netlist_cone(p, s->net, (node_id[]){s->alarm, s->safe}, 2);
    s->has_mechanism = globs->count > 0;
    const bool *inside = s->has_mechanism ? find_members(p, s, globs) : NULL;
    if (inside) find_boundary(p, s, inside);
    for (node_id id = s->base; id < s->end; id++)
        s->covered[id] |= inside ? inside[id - s->base] : s->contract->scheme != SCHEME_NONE;
}
