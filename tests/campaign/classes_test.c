#include <string.h>

#include "base/random.h"
#include "campaign/campaign.h"
#include "campaign/solve/witness.h"
#include "exhaustive.h"
#include "tests/support/testing.h"
#include "transforms/transforms.h"

typedef struct {
    pool *pool;
    rng chance;
    netlist *net;
    bool resets;
    node_id reset;
} maker;

static name_id next_name(maker *m, const char *stem) {
    return names_add(m->net->names, pool_printf(m->pool, "%s%u", stem, netlist_size(m->net)));
}

static node_id gate(maker *m, node_kind kind, node_id a, node_id b) {
    return netlist_add(m->net, (node){.kind = kind, .a = a, .b = b, .name = next_name(m, "g"), .site = true});
}

static node_id differ(maker *m, node_id a, node_id b) {
    node_id either = gate(m, NODE_OR, a, b), both = gate(m, NODE_AND, a, b);
    return gate(m, NODE_AND, either, gate(m, NODE_NOT, both, both));
}

/* With a reset, a cell may be cleared or set by it, and may have no initial value. */
static void latch(maker *m, rng *r, node_id cell, node_id next) {
    unsigned style = m->resets ? random_below(r, 4) : 0;
    if (style == 1) next = gate(m, NODE_OR, next, m->reset);
    if (style > 1) next = gate(m, NODE_AND, next, gate(m, NODE_NOT, m->reset, m->reset));
    node *v = &m->net->nodes.at[cell];
    v->unknown = m->resets && !v->start && random_below(r, 3);
    netlist_latch(m->net, cell, next);
}

typedef struct {
    node_id first, end, output, cell;
} machine;

/* The same seed gives a second copy. */
static machine add_machine(maker *m, uint64_t seed, node_id ports, unsigned cells, unsigned gates) {
    rng r = {.seed = seed};
    u32_vec signals = {0};
    machine made = {.first = netlist_size(m->net), .cell = netlist_size(m->net)};
    for (node_id id = 2; id < ports; id++) vec_push(m->pool, &signals, id);
    for (unsigned i = 0; i < cells; i++)
        vec_push(m->pool, &signals, netlist_cell(m->net, next_name(m, "q"), random_below(&r, 2)));
    for (unsigned i = 0; i < gates; i++) {
        node_id a = signals.at[signals.count - 1 - random_below(&r, 3)],
                b = signals.at[random_below(&r, signals.count)];
        vec_push(m->pool, &signals, gate(m, (node_kind[]){NODE_NOT, NODE_AND, NODE_OR}[random_below(&r, 3)], a, b));
    }
    for (unsigned i = 0; i < cells; i++) latch(m, &r, made.cell + i, signals.at[random_below(&r, signals.count)]);
    made.output = vec_last(&signals);
    made.end = netlist_size(m->net);
    return made;
}

static node_id add_ports(maker *m, bool tied) {
    m->net = netlist_new(m->pool, "small");
    for (unsigned i = 0; i < 2; i++) netlist_input(m->net, next_name(m, "x"));
    if (m->resets) {
        m->reset = netlist_input(m->net, names_add(m->net->names, "reset"));
        vec_push(m->pool, &m->net->resets, (reset_port){m->reset, true});
        m->net->powers_up = true;
        m->net->reset_cycles = 1 + random_below(&m->chance, 2);
    }
    if (tied)
        netlist_add(m->net, (node){.kind = NODE_BUF, .a = random_below(&m->chance, 2), .name = next_name(m, "tied")});
    return netlist_size(m->net);
}

static void add_output(maker *m, const char *name, node_id driver) {
    netlist_output(m->net, names_add(m->net->names, name), driver);
}

/* An alarm that comes at once, a cycle late, or late and for good. */
static node_id add_alarm_path(maker *m, node_id mismatch) {
    unsigned style = random_below(&m->chance, 3);
    if (!style) return mismatch;
    node_id cell = netlist_cell(m->net, next_name(m, "q"), false);
    latch(m, &m->chance, cell, style == 1 ? mismatch : gate(m, NODE_OR, cell, mismatch));
    return cell;
}

/* A machine alone, with a twin that checks it, or with two twins and a voter. */
static void make_plain_design(maker *m, small_design *d, testbench_options *o) {
    node_id ports = add_ports(m, random_below(&m->chance, 3) == 0);
    unsigned copies = 1 + random_below(&m->chance, 3), cells = copies == 1 ? 3 : copies == 2 ? 2 : 1;
    uint64_t seed = random_word(&m->chance);
    machine made[3] = {0};
    for (unsigned i = 0; i < copies; i++) made[i] = add_machine(m, seed, ports, cells, copies == 1 ? 9 : 4);
    node_id y = made[0].output, signal = made[0].first + random_below(&m->chance, made[0].end - made[0].first);
    if (copies == 3) {
        node_id both = gate(m, NODE_AND, made[1].output, made[2].output);
        y = gate(m, NODE_OR, both, gate(m, NODE_AND, y, gate(m, NODE_OR, made[1].output, made[2].output)));
    }
    if (copies > 1) signal = add_alarm_path(m, differ(m, made[0].output, made[1].output));
    add_output(m, "y", d->ports[0][0] = y);
    unsigned excuse = random_below(&m->chance, 6);
    if (excuse >= 2) {
        d->alarm_level = excuse != 2;
        add_output(m, "alarm", d->alarm = d->alarm_level ? signal : gate(m, NODE_NOT, signal, signal));
        vec_push(m->pool, &o->alarms, d->alarm_level ? "alarm" : "alarm=0");
    }
    if (excuse == 1 || excuse == 5) {
        d->safe_state = excuse == 1 ? signal : made[0].cell;
        vec_push(m->pool, &o->safe_states, node_name(m->net, d->safe_state));
    }
    if ((seed >> 8) % 3 == 0) {
        d->notice = excuse >= 2 && copies > 1 ? differ(m, made[0].cell, made[copies - 1].cell) : signal;
        vec_push(m->pool, &o->notices, node_name(m->net, d->notice));
    }
    if ((seed >> 16) % 3 == 0) {
        d->never_both[0] = m->net->inputs.at[0];
        d->never_both[1] = seed >> 24 & 1 ? m->net->inputs.at[1] : made[0].cell;
    }
    for (node_id id = ports; seed % 2 && id < netlist_size(m->net); id++) {
        d->mechanism[id] = copies > 1 ? id >= made[copies - 1].end : id % 3 == 0;
        if (d->mechanism[id]) vec_push(m->pool, &o->mechanisms, node_name(m->net, id));
    }
    d->source = d->hardened = m->net;
}

static void make_hardened_design(maker *m, small_design *d) {
    node_id ports = add_ports(m, false);
    machine made = add_machine(m, random_word(&m->chance), ports, 1, 3);
    add_output(m, "y", made.output);
    d->source = m->net;
    d->hardened = harden_netlist(m->pool, m->net, d->scheme);
    d->replicas = d->hardened->outputs.count;
    for (unsigned j = 0; j < d->replicas; j++) d->ports[0][j] = d->hardened->outputs.at[j].node;
    for (unsigned i = 0; i < d->hardened->inputs.count; i++)
        d->feeds[i] = node_name(d->hardened, d->hardened->inputs.at[i])[1] - '2';
}

static const csv_table *random_bridges(maker *m, const netlist *n) {
    text rows = {.pool = m->pool};
    for (unsigned tries = 0; tries < 8; tries++) {
        node_id a = 2 + random_below(&m->chance, n->nodes.count - 2),
                b = 2 + random_below(&m->chance, n->nodes.count - 2);
        if (!(n->nodes.at[a].site || n->nodes.at[a].kind == NODE_INPUT) || !n->nodes.at[b].site ||
            exhaustive_feeds(n, b, a))
            continue;
        text_printf(&rows, "%s;%s;%s\n", node_name(n, a), node_name(n, b), exhaustive_feeds(n, a, b) ? "dominant" : "");
    }
    csv_table table = csv_parse(m->pool, "bridges", text_string(&rows), rows.count, NULL);
    return pool_copy(m->pool, &table, 1, sizeof table);
}

static void draw_options(maker *m, small_design *d, campaign_options *o) {
    rng *r = &m->chance;
    d->quiet = random_below(r, 4) ? 0 : 2;
    d->duration = 1 + random_below(r, 3);
    d->gap = (unsigned[]){1, 2, 4, 13}[random_below(r, 4)];
    d->within = (unsigned[]){0, 0, 1, 1, 2, 13}[random_below(r, 6)];
    d->repair = (unsigned[]){1, 2, 4, 10, 15}[random_below(r, 5)];
    o->testbench.timing = (fault_timing){d->quiet, d->duration, d->gap, d->within, d->repair};
    o->population = (population_options){.kinds = ALL_KINDS, .bridges = random_bridges(m, d->hardened)};
    o->header = (campaign_header){.shard = 1, .shards = 1, .effort = 2};
    if (!(d->has_vectors = random_below(r, 2))) return;
    o->vectors = "vectors";
    o->vector_bytes = (text){.pool = m->pool};
    text_put(&o->vector_bytes, m->resets ? "x2 x3 reset\n" : "x2 x3\n");
    for (unsigned i = 0; i < SMALL_VECTORS; i++) {
        d->vectors[i] = random_below(r, 4);
        text_printf(&o->vector_bytes, "%u %u", d->vectors[i] & 1, d->vectors[i] >> 1);
        if (m->resets && i && !random_below(r, 4)) d->vectors[i] |= d->reset;
        text_put(&o->vector_bytes, !m->resets ? "\n" : d->vectors[i] & d->reset ? " 1\n" : " 0\n");
    }
}

typedef struct {
    size_t classes[FAULT_KINDS][CLASS_COUNT], detections[DETECTION_COUNT], glitch_only[ANSWER_OPEN + 1];
    size_t with_false_alarms, with_assumption;
} tally;

static void compare_row(pool *p, const campaign *c, const small_design *d, const fault_row *row, unsigned seed) {
    const fault *f = &c->classification->faults.at[row->index];
    node_id base = c->classification->testbench->base;
    small_verdict truth =
        exhaustive_verdict(p, d, (small_fault){fault_kind_names[f->kind], f->site - base, f->other - base});
    const char *which = pool_printf(p, "seed %u, %s at %s", seed, fault_kind_names[f->kind], row->site);
    if (strcmp(class_names[row->class], truth.class) != 0)
        cr_assert_fail("%s: %s, but the search says %s", which, class_names[row->class], truth.class);
    if (strcmp(detection_names[row->detection], truth.detection) != 0)
        cr_assert_fail("%s: reported '%s', but the search says '%s'", which, detection_names[row->detection],
                       truth.detection);
    if (strcmp((const char *[]){"", "yes", "no", "open"}[row->glitch_only], truth.glitch_only) != 0)
        cr_assert_fail("%s: whether it is only a glitch, the search says '%s'", which, truth.glitch_only);
    if (c->result.header.has_mechanism && (row->reaches_inputs != (truth.reaches_inputs ? ANSWER_YES : ANSWER_NO) ||
                                           row->reaches_outputs != (truth.reaches_outputs ? ANSWER_YES : ANSWER_NO)))
        cr_assert_fail("%s: the search reaches the mechanism's inputs: %d, its outputs: %d", which,
                       truth.reaches_inputs, truth.reaches_outputs);
    if (row->class == CLASS_DANGEROUS) witness_run(p, c->classification, row->index);
}

typedef struct {
    const contract *contract;
    const campaign_options *options;
} refusal;

static void prepare(pool *p, void *argument) {
    const refusal *r = argument;
    campaign_prepare(p, r->contract, r->options);
}

static void compare_design(pool *p, unsigned seed, scheme s, bool resets, tally *counts) {
    maker m = {p, {.seed = seed}, .resets = resets};
    small_design d = {.scheme = s,
                      .feeds = {0, 1, 2},
                      .outputs = 1,
                      .replicas = 1,
                      .alarm = NO_NODE,
                      .notice = NO_NODE,
                      .safe_state = NO_NODE};
    campaign_options options = {0};
    if (s == SCHEME_NONE)
        make_plain_design(&m, &d, &options.testbench);
    else
        make_hardened_design(&m, &d);
    d.reset = resets ? 1 << 2 : 0;
    d.power_up = m.net->reset_cycles;
    draw_options(&m, &d, &options);
    /* Under the time schemes, faults that last have too many states for a quick search. */
    if (s > SCHEME_TMR) options.population = (population_options){.kinds = TRANSIENT_KINDS};
    contract_options terms = contract_defaults(s);
    if (d.never_both[0])
        vec_push(p, &terms.assumed,
                 pool_printf(p, "!(%s && %s)", node_name(m.net, d.never_both[0]), node_name(m.net, d.never_both[1])));
    contract c = contract_make(p, s == SCHEME_NONE ? NULL : d.source, d.hardened, &terms);
    if (exhaustive_always(p, &d, d.alarm, d.alarm_level) || exhaustive_always(p, &d, d.notice, true)) {
        ftx_diag diag;
        cr_assert_eq(pool_try(p, prepare, &(refusal){&c, &options}, &diag), FTX_BAD_INPUT, "seed %u", seed);
        cr_assert(strstr(diag.text, "is always raised"), "seed %u: %s", seed, diag.text);
        return;
    }
    campaign *run = campaign_prepare(p, &c, &options);
    campaign_run(p, run);
    vec_each (row, &run->result.rows) {
        compare_row(p, run, &d, row, seed);
        counts->classes[row->model][row->class]++;
        counts->detections[row->detection]++;
        counts->glitch_only[row->glitch_only]++;
    }
    counts->with_false_alarms += !run->testbench->alarms_are_silent;
    counts->with_assumption += testbench_assumes(run->testbench);
}

static void compare_in_every_model(pool *p, bool resets) {
    tally counts = {0};
    EACH_IN_POOL (seed, seed_count(40), own) compare_design(own, seed, SCHEME_NONE, resets, &counts);
    for (fault_kind kind = 0; kind < FAULT_MCU; kind++)
        for (fault_class class = 0; class < CLASS_COUNT; class ++) {
            bool possible = class != CLASS_UNKNOWN && (class != CLASS_CORRECTED || kind_in(kind, TRANSIENT_KINDS));
            cr_expect_eq(counts.classes[kind][class] > 0, possible, "the seeds must exercise %s as %s",
                         fault_kind_names[kind], class_names[class]);
        }
    for (detection how = DETECTION_ALWAYS; how < DETECTION_COUNT; how++)
        cr_expect_eq(counts.detections[how] > 0, how != DETECTION_SEEN && how != DETECTION_OPEN, "%s",
                     detection_names[how]);
    cr_expect(counts.glitch_only[ANSWER_YES] && counts.glitch_only[ANSWER_NO]);
    cr_expect(counts.with_false_alarms && counts.with_assumption);
}

POOL_TEST(classes, agree_with_exhaustive_search_in_every_model) { compare_in_every_model(p, false); }

POOL_TEST(classes, agree_with_exhaustive_search_from_power_up_and_through_resets) { compare_in_every_model(p, true); }

POOL_TEST(classes, agree_with_exhaustive_search_under_the_schemes) {
    for (scheme s = SCHEME_TMR; s < SCHEME_COUNT; s++) {
        tally counts = {0};
        EACH_IN_POOL (seed, seed_count(s == SCHEME_TMR ? 4 : 1), own)
            compare_design(own, 1000 * s + seed, s, false, &counts);
        cr_expect_eq(counts.classes[FAULT_SET][CLASS_DANGEROUS], 0);
        cr_expect_gt(counts.classes[FAULT_SET][CLASS_CORRECTED], 0);
    }
}
