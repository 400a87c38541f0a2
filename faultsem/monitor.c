/* Compiles a contract to a problem: the source runs beside the hardened circuit, and `bad` says that an output is lost.
 * A power-up is more gates: one cycle loads every cell, an unknown one from an input, and a chain of cells then counts
 * the cycles of reset. Those gates stand at the cells' inputs, and fold away once the chain is empty. */
#include "faultsem/monitor.h"

#include "faultsem/excuses.h"
#include "faultsem/offers.h"

typedef struct {
    pool *pool;
    const contract *contract;
    unsigned period;
    netlist *net;
    node_id first, last, going, before_warm;      /* the phases */
    node_id loading, settling, powering, running; /* the power-up */
    node_id step;                                 /* the source's cells latch */
    node_id *values;                              /* of the source's inputs */
    bool *is_tick, *feeds_tick;                   /* by hardened input, and by source input */
    node_id *drivers;                             /* of the hardened inputs */
    monitored result;
} builder;

static node_id next_of(const builder *b, node_id cell) { return b->net->nodes.at[cell].a; }

static void add_phases(builder *b) {
    if (b->period == 1) return;
    netlist *n = b->net;
    bool loads = b->result.loading;
    b->first = b->last = netlist_delay(n, netlist_size(n) + b->period - 1, !loads);
    for (unsigned phase = 1; phase < b->period; phase++)
        b->last = netlist_delay(n, b->last, loads && phase + 1 == b->period);
    b->going = netlist_not(n, b->last);
    b->result.due = b->last;
    if (b->contract->scheme != SCHEME_DTR) return;
    b->before_warm = netlist_delay(n, CONSTANT_1, false);
    b->result.due = netlist_and(n, b->last, netlist_delay(n, b->before_warm, false));
}

static void add_power_up(builder *b) {
    const start_terms *t = &b->contract->start;
    b->powering = b->loading = netlist_delay(b->net, CONSTANT_0, true);
    for (uint32_t i = 0; i < t->cycles; i++) b->powering = netlist_delay(b->net, b->powering, true);
    b->settling = b->loading + t->settling;
    b->running = netlist_not(b->net, b->loading);
}

/* A reset may rise in any cycle of a period, and any other input in the first only. */
static node_id add_held_input(builder *b, bool is_reset, bool is_tick) {
    netlist *n = b->net;
    if (is_tick) vec_push(b->pool, &b->result.problem.ticks, (uint32_t)n->inputs.count);
    if (is_reset) vec_push(b->pool, &b->result.problem.rare_inputs, (uint32_t)n->inputs.count);
    node_id input = netlist_input(n, NO_NAME);
    if (b->period == 1) return input;
    node_id kept = netlist_delay(n, CONSTANT_0, false);
    node_id held = netlist_or(n, kept, is_reset ? netlist_buf(n, input) : netlist_and(n, b->first, input));
    netlist_latch(n, kept, netlist_and(n, held, b->going));
    return held;
}

static void mark_ticks(builder *b) {
    const contract *c = b->contract;
    b->is_tick = NEW_ARRAY(b->pool, bool, c->feeds.count);
    b->feeds_tick = NEW_ARRAY(b->pool, bool, c->source->inputs.count);
    for (size_t i = 0, passed = 0; i < c->feeds.count && passed < c->ticks.count; i++) {
        passed += b->is_tick[i] = c->hardened->inputs.at[i] == c->ticks.at[passed];
        if (b->is_tick[i] && c->feeds.at[i] < FEED_HIGH) b->feeds_tick[c->feeds.at[i]] = true;
    }
}

static void add_inputs(builder *b) {
    size_t count = b->contract->source->inputs.count;
    bool *is_reset = NEW_ARRAY(b->pool, bool, count);
    vec_each (reset, &b->contract->start.resets) is_reset[reset->input] = true;
    b->values = NEW_ARRAY(b->pool, node_id, count);
    for (size_t i = 0; i < count; i++) b->values[i] = add_held_input(b, is_reset[i], b->feeds_tick[i]);
}

static void add_resets(builder *b) {
    netlist *n = b->net;
    node_id resetting = CONSTANT_0, blocked = b->powering;
    vec_each (reset, &b->contract->start.resets) {
        node_id *value = &b->values[reset->input];
        node_id asserted = b->contract->start.again ? netlist_or(n, b->powering, *value) : netlist_buf(n, b->powering);
        *value = reset->level ? netlist_buf(n, asserted) : netlist_not(n, asserted);
        resetting = netlist_or(n, resetting, asserted);
    }
    if (b->period > 1) {
        b->step = netlist_or(n, b->last, resetting);
        blocked = netlist_or(n, b->powering, resetting);
    }
    b->result.powering = b->powering;
    b->result.resetting = resetting;
    b->result.clear = netlist_not(n, blocked);
    if (b->before_warm) netlist_latch(n, b->before_warm, b->result.clear);
}

/* Each input becomes a buffer of its driver, or stays an input if that is NO_NODE. Only the first `named` nodes keep
 * their names, and have an entry in `struck`. */
static node_id add_circuit(netlist *n, const netlist *circuit, const node_id *drivers, const bool *struck,
                           node_id named) {
    node_id base = netlist_size(n);
    for (node_id id = 0; id < netlist_size(circuit); id++) {
        node v = circuit->nodes.at[id];
        v.a += base;
        v.b += base;
        if (!has_operand(&v)) {
            v.a = v.kind == NODE_CONSTANT ? id : *drivers++;
            v.kind = v.a == NO_NODE ? NODE_INPUT : NODE_BUF;
        }
        v.site = id < named && struck[id];
        v.unknown = false;
        if (id >= named) v.name = v.block = NO_NAME;
        netlist_add(n, v);
    }
    return base;
}

/* Every clock ticks during the power-up. `input` is the buffer that stands for one in either circuit. */
static void tick_while_powering(builder *b, node_id input) {
    node *v = &b->net->nodes.at[input];
    if (!b->result.loading) return;
    v->kind = NODE_OR;
    v->b = v->a;
    v->a = b->powering;
}

static void add_load_gate(builder *b, node_id cell, bool value) {
    node_id next = next_of(b, cell);
    netlist_latch(b->net, cell, value ? netlist_or(b->net, b->loading, next) : netlist_and(b->net, b->running, next));
}

static void add_source(builder *b) {
    const netlist *source = b->result.source;
    netlist *n = b->net;
    node_id base = b->result.source_base = add_circuit(n, source, b->values, NULL, 0);
    for (size_t i = 0; i < source->inputs.count; i++)
        if (b->feeds_tick[i]) tick_while_powering(b, base + source->inputs.at[i]);
    if (b->period > 1)
        vec_each (cell, &source->cells)
            netlist_latch(n, base + *cell, netlist_mux(n, b->step, base + *cell, next_of(b, base + *cell)));
    if (b->result.loading)
        vec_each (cell, &source->cells) add_load_gate(b, base + *cell, source->nodes.at[*cell].start);
    vec_each (output, &source->outputs) {
        node_id expected = base + output->node;
        for (unsigned i = 0; b->contract->scheme == SCHEME_DTR && i < schemes[SCHEME_DTR].latency; i++)
            expected =
                netlist_delay(n, b->result.loading ? netlist_and(n, b->result.clear, expected) : expected, false);
        vec_push(b->pool, &b->result.expected, expected);
    }
}

static node_id driver_of(const builder *b, uint32_t feed) {
    switch (feed) {
    case FEED_FREE: return NO_NODE;
    case FEED_LOW: return CONSTANT_0;
    case FEED_HIGH: return CONSTANT_1;
    default: return b->values[feed];
    }
}

static void add_drivers(builder *b) {
    const contract *c = b->contract;
    netlist *n = b->net;
    b->drivers = NEW_ARRAY(b->pool, node_id, c->feeds.count);
    uint32_t position = (uint32_t)n->inputs.count;
    for (size_t i = 0; i < c->feeds.count; i++) {
        bool is_free = c->feeds.at[i] == FEED_FREE, is_free_tick = is_free && b->is_tick[i];
        bool comes_first = b->result.loading && (is_free_tick || (is_free && has_assumption(c)));
        b->drivers[i] = comes_first ? netlist_input(n, NO_NAME) : driver_of(b, c->feeds.at[i]);
        if (is_free_tick) vec_push(b->pool, &b->result.problem.ticks, position);
        position += b->result.loading ? comes_first : is_free;
    }
}

/* Without `struck`, a copy that has no sites and no names. */
static node_id add_hardened_circuit(builder *b, const bool *struck) {
    const contract *c = b->contract;
    node_id base = add_circuit(b->net, watched_circuit(c), b->drivers, struck, struck ? netlist_size(c->hardened) : 0);
    for (size_t i = 0; i < c->feeds.count; i++)
        if (c->feeds.at[i] < FEED_HIGH ? b->feeds_tick[c->feeds.at[i]] : b->is_tick[i])
            tick_while_powering(b, base + c->hardened->inputs.at[i]);
    return base;
}

static void add_hardened(builder *b) {
    const contract *c = b->contract;
    netlist *n = b->net;
    add_drivers(b);
    node_id base = b->result.hardened_base = add_hardened_circuit(b, contract_targets(b->pool, c));
    if (!b->result.loading) return;
    size_t passed = 0;
    vec_each (cell, &c->hardened->cells) {
        bool is_unknown = passed < c->start.unknown.count && c->start.unknown.at[passed] == *cell;
        passed += is_unknown;
        add_load_gate(b, base + *cell, !is_unknown && c->hardened->nodes.at[*cell].start);
    }
    b->result.problem.power_up_inputs = (uint32_t)c->start.unknown.count;
    vec_each (cell, &c->start.unknown) {
        node_id loaded = netlist_and(n, b->loading, netlist_input(n, NO_NAME));
        netlist_latch(n, base + *cell, netlist_or(n, next_of(b, base + *cell), loaded));
    }
}

static void add_follower(builder *b, const follower *f) {
    netlist *n = b->net;
    node_id votes[REPLICAS], cell = b->result.source_base + source_run_image(&b->contract->witness, f->cell);
    for (unsigned j = 0; j < REPLICAS; j++) {
        node_id followed = f->literals[j] / 2;
        if (followed > CONSTANT_1) followed = next_of(b, b->result.hardened_base + followed);
        votes[j] = f->literals[j] & 1 ? netlist_not(n, followed) : netlist_buf(n, followed);
    }
    node_id majority = netlist_maj(n, votes[0], votes[1], votes[2]);
    netlist_latch(n, cell, netlist_mux(n, b->settling, next_of(b, cell), majority));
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

/* A fault cannot break the assumption, which is that of a copy without faults. */
static void add_assumption(builder *b) {
    netlist *n = b->net;
    node_id base = add_hardened_circuit(b, NULL);
    vec_each (cell, &b->contract->hardened->cells) {
        node_id loaded = next_of(b, b->result.hardened_base + *cell);
        netlist_latch(n, base + *cell, netlist_mux(n, b->loading, next_of(b, base + *cell), loaded));
    }
    node_id was = netlist_delay(n, CONSTANT_0, false),
            fails = netlist_not(n, base + b->contract->excuses.assumption.at[0]);
    b->result.broken = netlist_or(n, was, netlist_and(n, b->running, fails));
    netlist_latch(n, was, b->result.broken);
    vec_push(b->pool, &b->result.problem.excuses, 2 * was);
}

static void add_alarms(builder *b) {
    netlist *n = b->net;
    node_id any = netlist_buf(n, CONSTANT_0);
    vec_each (alarm, &b->contract->excuses.alarms) any = netlist_or(n, any, b->result.hardened_base + *alarm);
    node_id quiet = netlist_or(n, b->powering, netlist_not(n, any)), was = netlist_delay(n, CONSTANT_0, true);
    b->result.silent = netlist_and(n, was, quiet);
    b->result.within = b->contract->excuses.within;
    netlist_latch(n, was, b->result.silent);
    vec_push(b->pool, &b->result.problem.excuses, 2 * was + 1);
    vec_push(b->pool, &b->result.problem.probes, any);
}

static node_id while_assumed(netlist *n, const monitored *m, node_id loss) {
    return m->broken == CONSTANT_0 ? loss : netlist_and(n, loss, netlist_not(n, m->broken));
}

static node_id without_alarm(netlist *n, const monitored *m, node_id loss) {
    if (m->silent == CONSTANT_1) return loss;
    loss = netlist_buf(n, loss);
    for (uint32_t i = 0; i < m->within; i++) loss = netlist_delay(n, loss, false);
    return netlist_and(n, loss, m->silent);
}

node_id monitor_unexcused(netlist *n, const monitored *m, node_id loss) {
    return without_alarm(n, m, while_assumed(n, m, loss));
}

static bool needs_loading(const contract *c) {
    const start_terms *t = &c->start;
    return t->resets.count || t->cycles || t->unknown.count || c->witness.followers.count || has_excuses(c) ||
           c->faults.at_once > 1;
}

static problem problem_frame(netlist *net, const contract *c, uint32_t loading) {
    const scheme_facts *facts = &schemes[c->scheme];
    bool delivers_late = facts->latency >= facts->period;
    problem q = {net, .faults = c->faults, .period = facts->period, .lead = delivers_late};
    q.faults.quiet += loading + c->start.cycles;
    q.warmup = loading + c->start.cycles + (delivers_late ? facts->period : 0);
    q.loads = loading;
    return q;
}

monitored monitor_build(pool *p, const contract *c) {
    builder b = {.pool = p, .contract = c, .period = schemes[c->scheme].period, .net = netlist_like(p, c->hardened)};
    monitored *m = &b.result;
    *m = (monitored){.source = c->witness.resolved ? c->witness.resolved : c->source,
                     .due = CONSTANT_1,
                     .clear = CONSTANT_1,
                     .loading = needs_loading(c),
                     .silent = CONSTANT_1};
    m->problem = problem_frame(b.net, c, m->loading);
    mark_ticks(&b);
    add_phases(&b);
    b.step = b.last;
    if (m->loading) add_power_up(&b);
    add_inputs(&b);
    if (m->loading) add_resets(&b);
    add_source(&b);
    add_hardened(&b);
    vec_each (f, &c->witness.followers) add_follower(&b, f);
    node_id any = CONSTANT_0;
    for (size_t i = 0; i < c->delivers.count; i++) {
        vec_push(p, &m->lost, add_comparison(&b, &c->delivers.at[i], m->expected.at[i]));
        any = netlist_or(b.net, any, vec_last(&m->lost));
    }
    if (b.period > 1) any = netlist_and(b.net, any, m->due);
    m->loss = m->loading ? netlist_and(b.net, any, m->clear) : any;
    if (has_assumption(c)) add_assumption(&b);
    any = while_assumed(b.net, m, m->loss);
    if (has_alarms(c)) add_alarms(&b);
    m->problem.bad = without_alarm(b.net, m, any);
    if (has_alarms(c)) m->problem.loss = any;
    m->problem.window = m->within;
    m->problem.offered = offers_of_contract(p, c, m);
    return b.result;
}
