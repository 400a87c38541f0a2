#include "campaign/solve/twins.h"

frame frame_new(const sketch *k, const testbench *s) {
    size_t count = s->net->nodes.count;
    return (frame){NEW_ARRAY(k->net->pool, node_id, count), NEW_ARRAY(k->net->pool, rails, count)};
}

frame frame_of_good_run(sketch *k, const testbench *s) {
    const netlist *n = s->net;
    frame good = frame_new(k, s);
    vec_each (input, &n->inputs) good.stored[*input] = sketch_input(k);
    vec_each (cell, &n->cells) good.stored[*cell] = netlist_delay(k->net, CONSTANT_0, n->nodes.at[*cell].start);
    frame_evaluate(k, s, &good, NULL);
    vec_each (cell, &n->cells) netlist_latch(k->net, good.stored[*cell], good.values[n->nodes.at[*cell].a].low);
    return good;
}

static rails plain(node_id value) { return (rails){value, value}; }

static rails evaluate_node(sketch *k, const frame *f, node_id id, const node *v) {
    if (v->kind == NODE_CONSTANT) return plain(id);
    if (!is_gate(v)) return plain(f->stored[id]);
    rails a = f->values[v->a], b = f->values[v->b];
    if (v->kind == NODE_BUF) return a;
    bool glitch_free = a.low == a.high && b.low == b.high;
    if (v->kind == NODE_NOT) {
        node_id low = sketch_not(k, a.high);
        return (rails){low, glitch_free ? low : sketch_not(k, a.low)};
    }
    node_id (*gate)(sketch *, node_id, node_id) = v->kind == NODE_AND ? sketch_and : sketch_or;
    node_id low = gate(k, a.low, b.low);
    return (rails){low, glitch_free ? low : gate(k, a.high, b.high)};
}

static rails strike_exactly(sketch *k, const sabotage *harm, node_id driven) {
    switch (harm->exact->kind) {
    case FAULT_STUCK0: return plain(sketch_and(k, driven, sketch_not(k, harm->active)));
    case FAULT_STUCK1: return plain(sketch_or(k, driven, harm->active));
    case FAULT_SET: {
        node_id low = sketch_and(k, driven, sketch_not(k, harm->active));
        return (rails){low, sketch_or(k, driven, harm->active)};
    }
    case FAULT_FLIP:
    case FAULT_SEU: return plain(sketch_xor(k, driven, harm->active));
    default: return plain(sketch_mux(k, harm->active, driven, harm->value));
    }
}

static void evaluate_all(sketch *k, const testbench *s, frame *f, const sabotage *harm) {
    const fault *exact = harm ? harm->exact : NULL;
    for (node_id id = 0; id < netlist_size(s->net); id++) {
        if (harm && harm->loose && harm->loose[id]) {
            f->values[id] = harm->glitch ? (rails){CONSTANT_0, CONSTANT_1} : plain(sketch_input(k));
            continue;
        }
        f->values[id] = evaluate_node(k, f, id, &s->net->nodes.at[id]);
        if (exact && (id == exact->site || (id == exact->other && strikes_both(exact))))
            f->values[id] = strike_exactly(k, harm, f->values[id].low);
    }
}

void frame_evaluate(sketch *k, const testbench *s, frame *f, const sabotage *harm) {
    const fault *exact = harm ? harm->exact : NULL;
    if (!exact || !kind_in(exact->kind, BRIDGE_KINDS)) {
        evaluate_all(k, s, f, harm);
        return;
    }
    /* A bridge closes no loop, so its drivers have the values that they would have without it. */
    evaluate_all(k, s, f, NULL);
    node_id own = f->values[exact->site].low, other = f->values[exact->other].low;
    sabotage bridge = *harm;
    bridge.value = exact->kind == FAULT_BRIDGE_DOMINANT ? other
                   : exact->kind == FAULT_BRIDGE_AND    ? sketch_and(k, own, other)
                                                        : sketch_or(k, own, other);
    evaluate_all(k, s, f, &bridge);
}

node_id frame_latched(sketch *k, const testbench *s, const frame *f, node_id cell, node_id choice) {
    rails next = f->values[s->net->nodes.at[cell].a];
    if (next.low == next.high) return next.low;
    return sketch_or(k, next.low, sketch_and(k, next.high, choice == NO_NODE ? sketch_input(k) : choice));
}

node_id frame_differs(sketch *k, const frame *faulty, const frame *good, node_id id) {
    rails value = faulty->values[id];
    node_id either = sketch_or(k, value.high, good->values[id].low);
    return sketch_and(k, either, sketch_not(k, sketch_and(k, value.low, good->values[id].low)));
}

node_id frame_watches_differ(sketch *k, const frame *faulty, const frame *good, const watch_vec *watches) {
    node_id any = CONSTANT_0;
    vec_each (w, watches) {
        node_id wrong[REPLICAS] = {0};
        for (uint32_t j = 0; j < w->count; j++) wrong[j] = frame_differs(k, faulty, good, w->nodes[j]);
        any = sketch_or(k, any, w->count == REPLICAS ? sketch_maj(k, wrong[0], wrong[1], wrong[2]) : wrong[0]);
    }
    return any;
}

node_id frame_cells_differ(sketch *k, const testbench *s, const frame *faulty, const frame *good, node_id end) {
    node_id any = CONSTANT_0;
    vec_each (cell, &s->net->cells)
        if (*cell < end) any = sketch_or(k, any, sketch_xor(k, faulty->stored[*cell], good->stored[*cell]));
    return any;
}
