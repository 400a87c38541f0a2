/* Compiles a contract to a problem: the source runs beside the hardened circuit, and `bad` says that an output is
 * lost. */
#include "faultsem/monitor.h"

typedef struct {
    pool *pool;
    const contract *contract;
    unsigned period;
    netlist *net;
    node_id first, last, going, due;
    node_id *held;
    monitored result;
} builder;

static void add_phases(builder *b) {
    if (b->period == 1) return;
    netlist *n = b->net;
    b->first = b->last = netlist_delay(n, netlist_size(n) + b->period - 1, true);
    for (unsigned phase = 1; phase < b->period; phase++) b->last = netlist_delay(n, b->last, false);
    b->going = netlist_not(n, b->last);
    b->due = b->last;
    if (b->contract->scheme != SCHEME_DTR) return;
    node_id warm = netlist_delay(n, netlist_delay(n, CONSTANT_1, false), false);
    b->due = netlist_and(n, b->last, warm);
}

static node_id add_held_input(builder *b, name_id name) {
    netlist *n = b->net;
    node_id input = netlist_input(n, name);
    if (b->period == 1) return input;
    node_id kept = netlist_delay(n, CONSTANT_0, false);
    node_id held = netlist_or(n, kept, netlist_and(n, b->first, input));
    netlist_latch(n, kept, netlist_and(n, held, b->going));
    return held;
}

/* Each input becomes a buffer of its driver, or stays an input if that is NO_NODE. `struck` is NULL for the source. */
static node_id add_circuit(netlist *n, const netlist *circuit, const node_id *drivers, const bool *struck) {
    node_id base = netlist_size(n);
    for (node_id id = 0; id < netlist_size(circuit); id++) {
        node v = circuit->nodes.at[id];
        v.a += base;
        v.b += base;
        if (v.kind == NODE_CONSTANT || v.kind == NODE_INPUT) {
            v.a = v.kind == NODE_CONSTANT ? id : *drivers++;
            v.kind = v.a == NO_NODE ? NODE_INPUT : NODE_BUF;
        }
        v.site = struck && struck[id];
        if (!struck) v.name = v.block = NO_NAME;
        netlist_add(n, v);
    }
    return base;
}

static void add_source(builder *b) {
    const netlist *source = b->contract->source;
    netlist *n = b->net;
    b->held = NEW_ARRAY(b->pool, node_id, source->inputs.count);
    for (size_t i = 0; i < source->inputs.count; i++) b->held[i] = add_held_input(b, NO_NAME);
    node_id base = b->result.source_base = add_circuit(n, source, b->held, NULL);
    if (b->period > 1)
        vec_each (cell, &source->cells) {
            node_id q = base + *cell;
            netlist_latch(n, q, netlist_mux(n, b->last, q, n->nodes.at[q].a));
        }
    vec_each (output, &source->outputs) {
        node_id expected = base + output->node;
        if (b->contract->scheme == SCHEME_DTR)
            for (unsigned i = 0; i < schemes[SCHEME_DTR].latency; i++) expected = netlist_delay(n, expected, false);
        vec_push(b->pool, &b->result.expected, expected);
    }
}

static node_id driver_of(const builder *b, uint32_t feed) {
    switch (feed) {
    case FEED_FREE: return NO_NODE;
    case FEED_LOW: return CONSTANT_0;
    case FEED_HIGH: return CONSTANT_1;
    default: return b->held[feed];
    }
}

static void add_hardened(builder *b) {
    const contract *c = b->contract;
    node_id *drivers = NEW_ARRAY(b->pool, node_id, c->feeds.count);
    for (size_t i = 0; i < c->feeds.count; i++) drivers[i] = driver_of(b, c->feeds.at[i]);
    b->result.hardened_base = add_circuit(b->net, c->hardened, drivers, contract_targets(b->pool, c));
}

static node_id add_comparison(builder *b, const delivery *d, node_id expected) {
    netlist *n = b->net;
    node_id wrong[REPLICAS] = {0};
    for (uint32_t j = 0; j < d->count; j++) {
        node_id sample = b->result.hardened_base + b->contract->hardened->outputs.at[d->ports[j]].node;
        wrong[j] = netlist_xor(n, sample, expected);
        u32_append(b->pool, &b->result.problem.probes, (node_id[]){sample, wrong[j]}, 2);
    }
    node_id now = d->count == REPLICAS ? netlist_maj(n, wrong[0], wrong[1], wrong[2]) : wrong[0];
    if (b->contract->scheme != SCHEME_TTR) return now;
    node_id before = netlist_delay(n, now, false);
    return netlist_maj(n, now, before, netlist_delay(n, before, false));
}

monitored monitor_build(pool *p, const contract *c) {
    const scheme_facts *facts = &schemes[c->scheme];
    builder b = {.pool = p, .contract = c, .period = facts->period, .net = netlist_like(p, c->hardened)};
    bool delivers_late = facts->latency >= facts->period;
    b.result.problem = (problem){.net = b.net,
                                 .faults = c->faults,
                                 .period = facts->period,
                                 .warmup = delivers_late ? facts->period : 0,
                                 .lead = delivers_late};
    add_phases(&b);
    add_source(&b);
    add_hardened(&b);
    node_id any = CONSTANT_0;
    for (size_t i = 0; i < c->delivers.count; i++) {
        vec_push(p, &b.result.lost, add_comparison(&b, &c->delivers.at[i], b.result.expected.at[i]));
        any = netlist_or(b.net, any, vec_last(&b.result.lost));
    }
    b.result.problem.bad = b.period > 1 ? netlist_and(b.net, any, b.due) : any;
    return b.result;
}
