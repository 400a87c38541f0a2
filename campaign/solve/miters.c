/* The questions of a campaign as problems. Each compares a faulty copy of the testbench with a fault-free one. The
 * exact ones run both from the initial state; the others start the faulty copy in any state of a fault-free run and
 * unroll it in logic, which asks for more and is far easier to prove. */
#include "campaign/solve/miters.h"

#include "campaign/solve/miter_builder.h"
#include "faultsem/offers.h"
#include "logic/aig/words.h"

/* Masking at any k implies that one fault is masked. A larger k asks for less, and costs more where it fails. */
enum { PERIODS_APART = 8, CONTROL_INPUTS = 2, LONGEST_WAIT = 8, DETECTION_CYCLES = 2 };

/* A burst goes on while `go` holds, for its duration at most, and an intermittent fault rests before the next. */
static void control_bursts(miter *m, literal go, literal first, literal begun_before) {
    sequential *c = &m->circuit;
    aig *g = m->aig;
    const fault_timing *timing = &m->testbench->timing;
    bool recurs = m->faults.faults->kind == FAULT_INTERMITTENT;
    timer length = timer_new(c, timing->duration), rest = timer_new(c, recurs ? timing->gap : 0);
    literal was_active = sequential_latch(c, false), kept_value = sequential_latch(c, false);
    literal may_act = timing->duration == 1 ? LITERAL_0 : aig_and(g, was_active, length.done ^ 1);
    if (timing->duration > 1) m->value = bit_choice(g, was_active, kept_value, m->value);
    if (recurs) may_act = aig_or(g, may_act, aig_and(g, begun_before, rest.done));
    m->active = aig_or(g, first, aig_and(g, go, may_act));
    sequential_feed(c, was_active, m->active);
    sequential_feed(c, kept_value, aig_and(g, m->active, m->value));
    timer_feed(c, &length, m->active);
    timer_feed(c, &rest, m->active ^ 1);
}

void miter_control_fault(miter *m, literal may_begin) {
    aig *g = m->aig;
    fault_kind kind = m->faults.faults->kind;
    literal go = aig_fresh(g, false), begun_before = sequential_latch(&m->circuit, false);
    m->value = aig_fresh(g, false);
    literal begins =
        aig_and(g, aig_and(g, go, may_begin), sequential_after(&m->circuit, LITERAL_1, m->testbench->timing.quiet));
    literal first = aig_and(g, begins, begun_before ^ 1);
    m->started = aig_or(g, begun_before, begins);
    sequential_feed(&m->circuit, begun_before, m->started);
    m->active = kind_in(kind, ONE_CYCLE_KINDS) ? first : m->started;
    if (kind_in(kind, BURST_KINDS)) control_bursts(m, go, first, begun_before);
}

static miter from_initial_state(pool *p, const testbench *s, fault_group who) {
    miter m = miter_start(p, s, who);
    if (who.exact) miter_control_fault(&m, LITERAL_1);
    miter_latch_faulty(p, &m, who.exact && m.glitches);
    return m;
}

/* Whether a loss waits for its excuse. A reset ends the wait, but excuses no later loss. */
static literal still_waiting(miter *m, literal waited, literal lost) {
    return aig_and(m->aig, aig_or(m->aig, waited, lost), m->good.values[m->testbench->restart] ^ 1);
}

literal miter_unexcused(miter *m, literal lost) {
    const testbench *s = m->testbench;
    aig *g = m->aig;
    if (!testbench_can_excuse(s)) return lost;
    /* With no time to wait and no safe state, a loss that is excused leaves all later ones excused. */
    if (!is_constant(lost) && (s->timing.within || s->safe != CONSTANT_0)) {
        literal waited = sequential_latch(&m->circuit, false);
        lost = still_waiting(m, waited, lost);
        sequential_feed(&m->circuit, waited, lost);
    }
    literal alarmed = aig_and(g, m->started, miter_alarm(m));
    literal excused = sequential_ever(&m->circuit, aig_or(g, alarmed, aig_and(g, lost, m->faulty.values[s->safe])));
    return aig_and(g, excused ^ 1, sequential_after(&m->circuit, lost, s->timing.within));
}

literal miter_danger(miter *m) { return miter_unexcused(m, m->faulty.high[m->testbench->loss]); }

static literal add_question(miter *m, question_set question) {
    const testbench *s = m->testbench;
    switch (question) {
    case ASK_DANGER: return miter_danger(m);
    case ASK_LOSS: return m->faulty.high[s->loss];
    case ASK_INPUTS: return miter_watches_differ(m, &s->mechanism_inputs);
    case ASK_OUTPUTS: return miter_watches_differ(m, &s->mechanism_outputs);
    default: {
        literal overdue =
            sequential_after(&m->circuit, aig_and(m->aig, m->started, m->active ^ 1), s->timing.repair - 1);
        return aig_and(m->aig, overdue, miter_cells_differ(m, s->end));
    }
    }
}

/* The user's invariants are about the fault-free copy, in the miter's first cycle. */
static offers offers_in_miter(pool *p, const miter *m, const netlist *net, const u32_vec *latches,
                              const u32_vec *inputs) {
    const testbench *s = m->testbench;
    node_id *node_of = NEW_ARRAY(m->circuit.pool, node_id, aig_size(m->aig));
    for (size_t i = 0; i < latches->count; i++) node_of[latches->at[i]] = net->cells.at[i];
    for (size_t i = 0; i < inputs->count; i++) node_of[inputs->at[i]] = net->inputs.at[i];
    node_id *leaves = NEW_ARRAY(m->circuit.pool, node_id, s->net->nodes.count);
    for (node_id id = 0; id < netlist_size(s->net); id++) {
        literal x = m->first_frame[id];
        leaves[id] = is_constant(x) ? x : node_of[x / 2] ? node_of[x / 2] : NO_NODE;
    }
    return offers_carried(p, &s->monitor.problem.offered, net, leaves);
}

problem miter_finish(pool *p, const miter *m, literal *roots, size_t count, size_t kept_inputs) {
    const problem *hints = &m->testbench->monitor.problem;
    netlist *net = netlist_like(p, m->testbench->net);
    u32_vec latches = m->first_frame ? sequential_needed_latches(&m->circuit, roots, count) : (u32_vec){0};
    u32_vec inputs = sequential_to_netlist(&m->circuit, net, roots, count, kept_inputs);
    problem q = {net, roots[0], NO_FAULTS, .period = hints->period, .warmup = hints->warmup, .lead = hints->lead};
    uint32_t position = 0;
    vec_each (reset, &m->resets) {
        while (position < inputs.count && inputs.at[position] < *reset) position++;
        if (position < inputs.count && inputs.at[position] == *reset) vec_push(p, &q.rare_inputs, position);
    }
    if (m->first_frame) q.offered = offers_in_miter(p, m, net, &latches, &inputs);
    pool_free(m->circuit.pool);
    return q;
}

size_t miter_exact_inputs(const testbench *s, const fault *f) {
    return s->net->inputs.count + CONTROL_INPUTS + (f->kind == FAULT_SET ? s->net->cells.count : 0);
}

problem miter_run(pool *p, const testbench *s, fault_group who, question_set question) {
    miter m = from_initial_state(pool_new(p), s, who);
    literal bad = add_question(&m, question);
    if (question != ASK_DANGER) bad = aig_and(m.aig, bad, miter_counts(&m));
    return miter_finish(p, &m, &bad, 1, who.exact ? miter_exact_inputs(s, who.faults) : 0);
}

exposed_run miter_expose(pool *p, miter *m, size_t kept_inputs) {
    size_t size = m->testbench->net->nodes.count;
    u32_vec roots = {0};
    u32_append(p, &roots, (literal[]){miter_danger(m), m->active}, 2);
    u32_append(p, &roots, m->good.values, size);
    u32_append(p, &roots, m->faulty.values, size);
    u32_append(p, &roots, m->faulty.high, size);
    problem q = miter_finish(p, m, roots.at, roots.count, kept_inputs);
    return (exposed_run){q, roots.at + 2, roots.at + 2 + size, roots.at + 2 + 2 * size, roots.at[1]};
}

exposed_run miter_exposed(pool *p, const testbench *s, const fault *f) {
    miter m = from_initial_state(pool_new(p), s, (fault_group){f, 1, true});
    return miter_expose(p, &m, miter_exact_inputs(s, f));
}

/* For one fault, any change at a port counts as a loss, which keeps the source out of the problem. */
static literal add_symptoms(miter *m, question_set questions) {
    literal any = LITERAL_0;
    for (question_set one = ASK_INPUTS; one <= ASK_OUTPUTS; one *= 2)
        if (questions & one) any = aig_or(m->aig, any, add_question(m, one));
    if (!(questions & ASK_LOSS)) return any;
    if (!m->faults.exact) return aig_or(m->aig, any, add_question(m, ASK_LOSS));
    vec_each (id, &m->testbench->ports) any = aig_or(m->aig, any, miter_differs(m, *id));
    return any;
}

problem miter_lookahead(pool *p, const testbench *s, fault_group who, question_set questions, uint32_t struck,
                        uint32_t calm) {
    miter m = miter_start(pool_new(p), s, who);
    m.value = aig_fresh(m.aig, false);
    literal bad = LITERAL_0, counts = LITERAL_1;
    for (uint32_t cycle = 0; cycle < struck + calm; cycle++) {
        m.active = cycle ? aig_and(m.aig, m.active, aig_fresh(m.aig, false)) : LITERAL_1;
        miter_evaluate(&m, cycle < struck);
        counts = miter_counts(&m);
        bad = aig_or(m.aig, bad, aig_and(m.aig, counts, add_symptoms(&m, questions)));
        miter_advance(&m);
    }
    bool monitor_matters = !who.exact && questions & ASK_LOSS;
    bad = aig_or(m.aig, bad, aig_and(m.aig, counts, miter_cells_differ(&m, monitor_matters ? NO_NODE : s->end)));
    bad = aig_and(m.aig, bad, m.powered);
    return miter_finish(p, &m, &bad, 1, 0);
}

static uint32_t unrolled_wait(const testbench *s) {
    return s->timing.within < LONGEST_WAIT ? s->timing.within : LONGEST_WAIT;
}

problem miter_every_loss(pool *p, const testbench *s, fault_group who) {
    who.exact = false;
    miter m = from_initial_state(pool_new(p), s, who);
    literal bad = m.faulty.high[s->loss];
    for (uint32_t cycle = 0; cycle <= unrolled_wait(s); cycle++) {
        if (cycle) {
            miter_advance(&m);
            miter_evaluate(&m, true);
        }
        bad = aig_and(m.aig, bad, miter_excuses_now(&m) ^ 1);
    }
    return miter_finish(p, &m, &bad, 1, 0);
}

problem miter_first_error(pool *p, const testbench *s, fault_group who) {
    miter m = miter_start(pool_new(p), s, who);
    aig *g = m.aig;
    fault_kind kind = who.faults->kind;
    literal lost[LONGEST_WAIT + DETECTION_CYCLES + 1] = {LITERAL_0}; /* a loss waits as each cycle begins */
    literal harmless = m.powered ^ 1, too_late = LITERAL_0;
    for (uint32_t cycle = 0; cycle < unrolled_wait(s) + DETECTION_CYCLES; cycle++) {
        m.active = !cycle                       ? LITERAL_1
                   : kind_in(kind, BURST_KINDS) ? aig_fresh(g, false)
                                                : !kind_in(kind, ONE_CYCLE_KINDS);
        m.value = aig_fresh(g, false);
        miter_evaluate(&m, true);
        lost[cycle + 1] = still_waiting(&m, lost[cycle], m.faulty.high[s->loss]);
        literal has_ended = aig_and(g, miter_counts(&m) ^ 1, lost[cycle + 1] ^ 1);
        harmless = aig_or(g, harmless, aig_and(g, aig_or(g, miter_alarm(&m), has_ended), too_late ^ 1));
        literal overdue = cycle >= s->timing.within;
        for (uint32_t back = 0; overdue != LITERAL_0 && back <= s->timing.within; back++)
            overdue = aig_and(g, overdue, lost[cycle + 1 - back]);
        too_late = aig_or(g, too_late, overdue);
        miter_advance(&m);
        literal has_lost = aig_or(g, lost[cycle + 1], too_late);
        harmless = aig_or(g, harmless, aig_or(g, has_lost, miter_cells_differ(&m, NO_NODE)) ^ 1);
    }
    return miter_finish(p, &m, (literal[]){harmless ^ 1}, 1, 0);
}

static void bar_resets(pool *p, problem *q) {
    netlist *held = netlist_copy(p, q->net);
    vec_each (input, &q->rare_inputs) held->nodes.at[held->inputs.at[*input]] = (node){.kind = NODE_BUF};
    q->net = netlist_copy(p, held); /* lists the inputs afresh */
    q->rare_inputs = (u32_vec){0};
}

problem miter_strikes(pool *p, const testbench *s, fault_group who, bool all_cells) {
    problem q = s->monitor.problem;
    q.net = s->net;
    if (group_bars_resets(s, who)) bar_resets(p, &q);
    q.faults = (fault_rules){FAULT_FLIP, PERIODS_APART * q.period, .quiet = s->timing.quiet};
    u32_vec sites = {0};
    for (const fault *f = who.faults; f < who.faults + who.count; f++) {
        vec_push(p, &sites, f->site);
        if (f->kind == FAULT_SET) q.faults.model = FAULT_SET;
    }
    vec_each (cell, &s->net->cells)
        if (all_cells && testbench_holds(s, *cell)) vec_push(p, &q.kept, *cell);
    return problem_striking(p, &q, sites.at, sites.count);
}
