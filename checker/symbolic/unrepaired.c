/* Finds where upsets pile up: on the loops that a taint can go round. Without such a loop it drains away along the
 * longest chain of its cells. This is for the report only, and no certificate covers it. */
#include "checker/symbolic/unrepaired.h"

#include <string.h>

#include "base/digraph.h"
#include "checker/core/result.h"

enum { INTO_CELL = 1 };

/* The path by which a cell holds its value between ticks is no such loop. */
static level *values_while_ticking(pool *p, const problem *q) {
    const netlist *n = q->net;
    level *values = memset(NEW_ARRAY(p, level, n->nodes.count), LEVEL_GLITCH, n->nodes.count);
    values[CONSTANT_0] = LEVEL_0;
    values[CONSTANT_1] = LEVEL_1;
    vec_each (tick, &q->ticks) values[n->inputs.at[*tick]] = LEVEL_1;
    for (node_id id = 0; id < netlist_size(n); id++)
        if (is_gate(&n->nodes.at[id])) values[id] = level_of_gate(&n->nodes.at[id], values);
    return values;
}

/* Each node that the taint reaches leads to its operands. */
static digraph sources_of_taint(pool *p, const netlist *n, const bool *reached, const level *values) {
    digraph g = {0};
    for (node_id id = 0; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        for (unsigned pin = 0; pin < node_arity(v) && reached[id] && values[id] == LEVEL_GLITCH; pin++)
            vec_push(p, &g.arcs, (arc){node_operand(v, pin), .marks = v->kind == NODE_CELL ? INTO_CELL : 0});
        digraph_close_node(p, &g);
    }
    return g;
}

/* Marks the cells on loops. If there are none, returns the most cells on one path. */
static uint32_t trace_loops(pool *p, const netlist *n, const digraph *g, bool *is_on_loop) {
    components parts = digraph_components(p, g, n->nodes.count, 0);
    uint32_t *behind = NEW_ARRAY(p, uint32_t, n->nodes.count), most = 0;
    vec_each (id, &parts.nodes) {
        is_on_loop[*id] |= parts.marks.at[parts.of[*id]] == INTO_CELL;
        for (size_t i = digraph_first_arc(g, *id); i < digraph_first_arc(g, *id + 1); i++) {
            uint32_t cells = behind[g->arcs.at[i].target] + (g->arcs.at[i].marks == INTO_CELL);
            if (cells > behind[*id]) behind[*id] = cells;
        }
        if (behind[*id] > most) most = behind[*id];
    }
    return most;
}

uint32_t unrepaired_find(pool *p, taint_prover *t, const taint_vec *taints, u32_vec *cells) {
    const netlist *n = t->structure->problem->net;
    pool *own = pool_new(t->pool);
    const level *values = values_while_ticking(own, t->structure->problem);
    bool *is_on_loop = NEW_ARRAY(own, bool, n->nodes.count);
    uint32_t longest = 0;
    vec_each (x, taints) {
        pool *scratch = pool_new(own);
        digraph g = sources_of_taint(scratch, n, taint_reach(scratch, t, x), values);
        uint32_t chain = trace_loops(scratch, n, &g, is_on_loop);
        if (chain > longest) longest = chain;
        pool_free(scratch);
    }
    *cells = (u32_vec){0};
    vec_each (cell, &n->cells)
        if (is_on_loop[*cell]) vec_push(p, cells, *cell);
    pool_free(own);
    return cells->count ? REPAIR_UNKNOWN : strike_length(t, 1) + longest;
}
