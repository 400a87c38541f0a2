/* Builds the graph of a netlist's cells. Sixty-four cells at a time are followed forward through their fan-out, with a
 * bit for each that says whether it reaches a gate plainly, and one that says whether it does so inverted. */
#include "transforms/register_graph.h"

#include "netlist/cones.h"

enum { BATCH = 64 };

typedef struct {
    uint64_t plain, inverted;
} reach;

typedef struct {
    pool *kept, *scratch;
    const netlist *netlist;
    fanout fanout;
    const bool *live;
    uint32_t *position; /* of each cell */
    reach *reaches;
    size_t *last_batch; /* in which a node was met, from 1 */
    u32_vec met;
    register_graph graph;
} tracer;

/* The gates and cells that read the batch, directly or through gates, in node order. */
static void find_readers(tracer *t, size_t first, size_t end) {
    const netlist *n = t->netlist;
    t->met.count = 0;
    for (size_t next = 0, own = first; own < end || next < t->met.count;) {
        bool is_root = own < end;
        node_id id = is_root ? n->cells.at[own++] : t->met.at[next++];
        if (!is_root && !is_gate(&n->nodes.at[id])) continue;
        for (uint32_t i = t->fanout.first[id]; i < t->fanout.first[id + 1]; i++) {
            node_id reader = t->fanout.readers[i];
            if (!t->live[reader] || t->last_batch[reader] == end) continue;
            t->last_batch[reader] = end;
            vec_push(t->scratch, &t->met, reader);
        }
    }
    u32_sort(t->met.at, t->met.count);
}

static void add_edges(tracer *t, size_t first, uint32_t to, reach from) {
    register_node *nodes = t->graph.at;
    for (uint64_t left = from.plain | from.inverted; left; left &= left - 1) {
        unsigned bit = (unsigned)__builtin_ctzll(left);
        uint32_t feeder = (uint32_t)first + bit;
        if (feeder == to) {
            nodes[to].loop = from.inverted >> bit & 1 ? LOOP_CHANGES : LOOP_HOLDS;
            continue;
        }
        const netlist *n = t->netlist;
        nodes[feeder].leaves_domain |= n->nodes.at[n->cells.at[feeder]].domain != n->nodes.at[n->cells.at[to]].domain;
        vec_push(t->kept, &nodes[to].feeders, feeder);
        vec_push(t->kept, &nodes[feeder].readers, to);
    }
}

static void trace_batch(tracer *t, size_t first, size_t end) {
    const netlist *n = t->netlist;
    find_readers(t, first, end);
    for (size_t i = first; i < end; i++) t->reaches[n->cells.at[i]].plain = UINT64_C(1) << (i - first);
    vec_each (id, &t->met) {
        const node *v = &n->nodes.at[*id];
        if (!is_gate(v)) continue;
        reach a = t->reaches[v->a], b = t->reaches[v->b];
        t->reaches[*id] =
            v->kind == NODE_NOT ? (reach){a.inverted, a.plain} : (reach){a.plain | b.plain, a.inverted | b.inverted};
    }
    vec_each (id, &t->met)
        if (n->nodes.at[*id].kind == NODE_CELL) add_edges(t, first, t->position[*id], t->reaches[n->nodes.at[*id].a]);
    vec_each (id, &t->met) t->reaches[*id] = (reach){0};
    for (size_t i = first; i < end; i++) t->reaches[n->cells.at[i]] = (reach){0};
}

static void measure_depths(tracer *t) {
    const netlist *n = t->netlist;
    uint32_t *depths = NEW_ARRAY(t->scratch, uint32_t, n->nodes.count);
    for (node_id id = netlist_size(n); id-- > 0;) {
        const node *v = &n->nodes.at[id];
        uint32_t through = depths[id] + v->site;
        for (unsigned pin = 0; is_gate(v) && t->live[id] && pin < node_arity(v); pin++)
            if (depths[node_operand(v, pin)] < through) depths[node_operand(v, pin)] = through;
    }
    for (size_t i = 0; i < n->cells.count; i++) t->graph.at[i].depth = depths[n->cells.at[i]];
}

register_graph register_graph_of(pool *p, const netlist *n) {
    pool *scratch = pool_new(p);
    size_t nodes = n->nodes.count, cells = n->cells.count;
    u32_vec outputs = {0};
    vec_each (output, &n->outputs) vec_push(scratch, &outputs, output->node);
    tracer t = {.kept = p,
                .scratch = scratch,
                .netlist = n,
                .fanout = netlist_fanout(scratch, n),
                .live = netlist_cone(scratch, n, outputs.at, outputs.count),
                .position = NEW_ARRAY(scratch, uint32_t, nodes),
                .reaches = NEW_ARRAY(scratch, reach, nodes),
                .last_batch = NEW_ARRAY(scratch, size_t, nodes),
                .graph = {NEW_ARRAY(p, register_node, cells), cells, cells}};
    for (uint32_t i = 0; i < cells; i++) t.position[n->cells.at[i]] = i;
    for (size_t first = 0; first < cells; first += BATCH) {
        trace_batch(&t, first, first + BATCH < cells ? first + BATCH : cells);
        pool_poll(p);
    }
    measure_depths(&t);
    pool_free(scratch);
    return t.graph;
}
