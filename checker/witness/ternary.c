/* Runs a source in three values, as an ordinary circuit. */
#include "checker/witness/ternary.h"

static void add_rails(netlist *n, const netlist *source, node_id id, const bool *is_unknown, node_id *low,
                      node_id *high) {
    const node *v = &source->nodes.at[id];
    if (v->kind == NODE_INPUT) {
        low[id] = high[id] = netlist_input(n, v->name);
    } else if (v->kind == NODE_CELL) {
        low[id] = netlist_delay(n, CONSTANT_0, v->start && !is_unknown[id]);
        high[id] = netlist_delay(n, CONSTANT_0, v->start || is_unknown[id]);
    } else if (v->kind == NODE_BUF) {
        low[id] = is_unknown[id] ? CONSTANT_0 : low[v->a];
        high[id] = is_unknown[id] ? CONSTANT_1 : high[v->a];
    } else if (v->kind == NODE_NOT) {
        low[id] = netlist_not(n, high[v->a]);
        high[id] = netlist_not(n, low[v->a]);
    } else {
        low[id] = netlist_add(n, (node){.kind = v->kind, .a = low[v->a], .b = low[v->b]});
        high[id] = netlist_add(n, (node){.kind = v->kind, .a = high[v->a], .b = high[v->b]});
    }
}

ternary_source ternary_source_of(pool *p, const contract *c) {
    const netlist *source = c->source;
    size_t size = source->nodes.count;
    ternary_source t = {*c, NEW_ARRAY(p, node_id, size), NEW_ARRAY(p, node_id, size)};
    bool *is_unknown = NEW_ARRAY(p, bool, size);
    vec_each (id, &c->start.open) is_unknown[*id] = true;
    vec_each (id, &c->start.dont_cares) is_unknown[*id] = true;
    netlist *n = netlist_like(p, source), *unstruck = netlist_copy(p, c->hardened);
    t.low[CONSTANT_1] = t.high[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < size; id++) add_rails(n, source, id, is_unknown, t.low, t.high);
    vec_each (v, &unstruck->nodes) v->site = false;

    contract *railed = &t.contract;
    *railed = (contract){c->scheme,         c->faults,         .source = n,       .hardened = unstruck,
                         .ticks = c->ticks, .feeds = c->feeds, .start = c->start, .excuses = c->excuses};
    const node_id *rails[] = {t.low, t.high};
    for (uint32_t side = 0; side < COUNT_OF(rails); side++) {
        vec_each (cell, &source->cells) netlist_latch(n, rails[side][*cell], rails[side][source->nodes.at[*cell].a]);
        vec_each (output, &source->outputs) netlist_output(n, output->name, rails[side][output->node]);
        vec_each (d, &c->delivers) vec_push(p, &railed->delivers, *d);
        vec_each (cell, &c->start.open)
            vec_push(p, &railed->witness.followers, (follower){rails[side][*cell], {side, side, side}});
    }
    return t;
}
