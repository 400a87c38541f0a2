#include "campaign/solve/miters.h"

#include <string.h>

/* Masking at any k implies that one fault is masked. A larger k asks for less, and costs more where it fails. */
enum { PERIODS_APART = 8, CONTROL_INPUTS = 2, LONGEST_WAIT = 8, DETECTION_CYCLES = 2 };

typedef struct {
    const testbench *testbench;
    sketch sketch;
    frame good, faulty;
    sabotage harm;
    node_id started; /* the fault has begun, in this cycle or before */
} miter;

static u32_vec sites_of(pool *p, fault_group who) {
    u32_vec sites = {0};
    for (const fault *f = who.faults; f < who.faults + who.count; f++) {
        vec_push(p, &sites, f->site);
        if (strikes_both(f)) vec_push(p, &sites, f->other);
    }
    return sites;
}

static bool has_glitch(fault_group who) {
    for (size_t i = 0; i < who.count; i++)
        if (who.faults[i].kind == FAULT_SET) return true;
    return false;
}

static miter miter_start(pool *p, const testbench *s, fault_group who) {
    miter m = {.testbench = s, .sketch = sketch_like(p, s->net)};
    m.good = frame_of_good_run(&m.sketch, s);
    m.faulty = frame_new(&m.sketch, s);
    memcpy(m.faulty.stored, m.good.stored, s->net->nodes.count * sizeof *m.good.stored);
    if (who.exact) {
        m.harm.exact = who.faults;
        return m;
    }
    bool *loose = NEW_ARRAY(p, bool, s->net->nodes.count);
    u32_vec sites = sites_of(p, who);
    vec_each (site, &sites) loose[*site] = true;
    m.harm = (sabotage){.loose = loose, .glitch = has_glitch(who)};
    return m;
}

static void control_bursts(miter *m, node_id go, node_id first, node_id begun_before) {
    sketch *k = &m->sketch;
    const fault_timing *timing = &m->testbench->timing;
    bool recurs = m->harm.exact->kind == FAULT_INTERMITTENT;
    timer length = timer_new(k, timing->duration), rest = timer_new(k, recurs ? timing->gap : 0);
    node_id was_active = sketch_cell(k), kept_value = sketch_cell(k);
    node_id may_act = timing->duration == 1 ? CONSTANT_0 : sketch_and(k, was_active, sketch_not(k, length.done));
    if (timing->duration > 1) m->harm.value = sketch_mux(k, was_active, m->harm.value, kept_value);
    if (recurs) may_act = sketch_or(k, may_act, sketch_and(k, begun_before, rest.done));
    m->harm.active = sketch_or(k, first, sketch_and(k, go, may_act));
    netlist_latch(k->net, was_active, m->harm.active);
    netlist_latch(k->net, kept_value, sketch_and(k, m->harm.active, m->harm.value));
    timer_feed(k, &length, m->harm.active);
    timer_feed(k, &rest, sketch_not(k, m->harm.active));
}

static void control_fault(miter *m) {
    sketch *k = &m->sketch;
    node_id go = sketch_input(k), begun_before = sketch_cell(k);
    m->harm.value = sketch_input(k);
    node_id begins = sketch_and(k, go, sketch_after(k, CONSTANT_1, m->testbench->timing.quiet));
    node_id first = sketch_and(k, begins, sketch_not(k, begun_before));
    m->started = sketch_or(k, begun_before, begins);
    netlist_latch(k->net, begun_before, m->started);
    m->harm.active = kind_in(m->harm.exact->kind, ONE_CYCLE_KINDS) ? first : m->started;
    if (kind_in(m->harm.exact->kind, BURST_KINDS)) control_bursts(m, go, first, begun_before);
}

/* Cells that no fault can reach are shared with the fault-free copy. */
static void add_faulty_run(pool *p, miter *m, fault_group who) {
    const testbench *s = m->testbench;
    sketch *k = &m->sketch;
    u32_vec sites = sites_of(p, who), choices = {0};
    const bool *reached = testbench_fanout(p, s, sites.at, sites.count);
    bool keeps_choices = who.exact && has_glitch(who);
    vec_each (cell, &s->net->cells) {
        const node *v = &s->net->nodes.at[*cell];
        vec_push(p, &choices, keeps_choices ? sketch_input(k) : NO_NODE);
        if (reached[v->a]) m->faulty.stored[*cell] = netlist_delay(k->net, CONSTANT_0, v->start);
    }
    frame_evaluate(k, s, &m->faulty, &m->harm);
    for (size_t i = 0; i < choices.count; i++) {
        node_id cell = s->net->cells.at[i];
        if (m->faulty.stored[cell] != m->good.stored[cell])
            netlist_latch(k->net, m->faulty.stored[cell], frame_latched(k, s, &m->faulty, cell, choices.at[i]));
    }
}

static node_id add_danger(miter *m) {
    const testbench *s = m->testbench;
    sketch *k = &m->sketch;
    const rails *values = m->faulty.values;
    if (!testbench_can_excuse(s)) return values[s->loss].high;
    node_id lost = values[s->loss].high;
    /* With no time to wait and no safe state, a loss that is excused leaves all later ones excused. */
    if (s->timing.within || s->safe != CONSTANT_0) lost = sketch_ever(k, lost);
    node_id alarmed = sketch_and(k, m->started, values[s->alarm].low);
    node_id excused = sketch_ever(k, sketch_or(k, alarmed, sketch_and(k, lost, values[s->safe].low)));
    node_id unexcused = sketch_not(k, excused);
    return sketch_and(k, unexcused, sketch_after(k, lost, s->timing.within));
}

static node_id add_question(miter *m, question_set question) {
    const testbench *s = m->testbench;
    sketch *k = &m->sketch;
    switch (question) {
    case ASK_DANGER: return add_danger(m);
    case ASK_LOSS: return m->faulty.values[s->loss].high;
    case ASK_INPUTS: return frame_watches_differ(k, &m->faulty, &m->good, &s->mechanism_inputs);
    case ASK_OUTPUTS: return frame_watches_differ(k, &m->faulty, &m->good, &s->mechanism_outputs);
    default: {
        node_id overdue =
            sketch_after(k, sketch_and(k, m->started, sketch_not(k, m->harm.active)), s->timing.repair - 1);
        return sketch_and(k, overdue, frame_cells_differ(k, s, &m->faulty, &m->good, s->end));
    }
    }
}

static problem problem_of(const testbench *s, const netlist *net, node_id bad) {
    const problem *hints = &s->monitor.problem;
    return (problem){.net = net,
                     .bad = bad,
                     .faults = {.model = MODEL_SET, .k = 1},
                     .period = hints->period,
                     .warmup = hints->warmup,
                     .lead = hints->lead};
}

static problem finish(pool *p, pool *scratch, const miter *m, node_id bad, size_t kept_inputs) {
    const netlist *net = sketch_finish(p, &m->sketch, &bad, kept_inputs);
    pool_free(scratch);
    return problem_of(m->testbench, net, bad);
}

size_t miter_exact_inputs(const testbench *s, const fault *f) {
    return s->net->inputs.count + CONTROL_INPUTS + (f->kind == FAULT_SET ? s->net->cells.count : 0);
}

problem miter_run(pool *p, const testbench *s, fault_group who, question_set question) {
    pool *scratch = pool_new(p);
    miter m = miter_start(scratch, s, who);
    if (who.exact) control_fault(&m);
    add_faulty_run(scratch, &m, who);
    node_id bad = add_question(&m, question);
    return finish(p, scratch, &m, bad, who.exact ? miter_exact_inputs(s, who.faults) : 0);
}

exposed_run miter_exposed(pool *p, const testbench *s, const fault *f) {
    fault_group who = {f, 1, true};
    miter m = miter_start(p, s, who);
    control_fault(&m);
    add_faulty_run(p, &m, who);
    node_id bad = add_danger(&m);
    return (exposed_run){problem_of(s, m.sketch.net, bad), m.good, m.faulty, m.harm.active};
}

static void advance(miter *m) {
    const testbench *s = m->testbench;
    vec_each (input, &s->net->inputs) m->good.stored[*input] = m->faulty.stored[*input] = sketch_input(&m->sketch);
    vec_each (cell, &s->net->cells) {
        m->good.stored[*cell] = frame_latched(&m->sketch, s, &m->good, *cell, NO_NODE);
        m->faulty.stored[*cell] = frame_latched(&m->sketch, s, &m->faulty, *cell, NO_NODE);
    }
}

/* For one fault, any change at a port counts as a loss, which keeps the source out of the problem. */
static node_id add_symptoms(miter *m, question_set questions) {
    node_id any = CONSTANT_0;
    for (question_set one = ASK_INPUTS; one <= ASK_OUTPUTS; one *= 2)
        if (questions & one) any = sketch_or(&m->sketch, any, add_question(m, one));
    if (!(questions & ASK_LOSS)) return any;
    if (!m->harm.exact) return sketch_or(&m->sketch, any, add_question(m, ASK_LOSS));
    vec_each (id, &m->testbench->ports)
        any = sketch_or(&m->sketch, any, frame_differs(&m->sketch, &m->faulty, &m->good, *id));
    return any;
}

problem miter_lookahead(pool *p, const testbench *s, fault_group who, question_set questions, uint32_t struck,
                        uint32_t calm) {
    pool *scratch = pool_new(p);
    miter m = miter_start(scratch, s, who);
    sketch *k = &m.sketch;
    m.harm.active = CONSTANT_1;
    m.harm.value = sketch_input(k);
    node_id bad = CONSTANT_0;
    for (uint32_t cycle = 0; cycle < struck + calm; cycle++) {
        pool_poll(p);
        if (cycle) m.harm.active = sketch_and(k, m.harm.active, sketch_input(k));
        if (cycle) frame_evaluate(k, s, &m.good, NULL);
        frame_evaluate(k, s, &m.faulty, cycle < struck ? &m.harm : NULL);
        bad = sketch_or(k, bad, add_symptoms(&m, questions));
        advance(&m);
    }
    bool monitor_matters = !who.exact && questions & ASK_LOSS;
    bad = sketch_or(k, bad, frame_cells_differ(k, s, &m.faulty, &m.good, monitor_matters ? NO_NODE : s->end));
    return finish(p, scratch, &m, bad, 0);
}

static uint32_t unrolled_wait(const testbench *s) {
    return s->timing.within < LONGEST_WAIT ? s->timing.within : LONGEST_WAIT;
}

problem miter_every_loss(pool *p, const testbench *s, fault_group who) {
    pool *scratch = pool_new(p);
    who.exact = false;
    miter m = miter_start(scratch, s, who);
    sketch *k = &m.sketch;
    add_faulty_run(scratch, &m, who);
    node_id bad = m.faulty.values[s->loss].high;
    for (uint32_t cycle = 0; cycle <= unrolled_wait(s); cycle++) {
        if (cycle) {
            advance(&m);
            frame_evaluate(k, s, &m.faulty, &m.harm);
        }
        bad = sketch_and(k, bad,
                         sketch_not(k, sketch_or(k, m.faulty.values[s->alarm].low, m.faulty.values[s->safe].low)));
    }
    return finish(p, scratch, &m, bad, 0);
}

problem miter_first_error(pool *p, const testbench *s, fault_group who) {
    pool *scratch = pool_new(p);
    miter m = miter_start(scratch, s, who);
    sketch *k = &m.sketch;
    node_id lost[LONGEST_WAIT + DETECTION_CYCLES + 1] = {CONSTANT_0},
                                                   harmless = CONSTANT_0; /* lost before each cycle */
    for (uint32_t cycle = 0; cycle < unrolled_wait(s) + DETECTION_CYCLES; cycle++) {
        fault_kind kind = who.faults->kind;
        m.harm.active = !cycle                       ? CONSTANT_1
                        : kind_in(kind, BURST_KINDS) ? sketch_input(k)
                                                     : !kind_in(kind, ONE_CYCLE_KINDS);
        m.harm.value = sketch_input(k);
        if (cycle) frame_evaluate(k, s, &m.good, NULL);
        frame_evaluate(k, s, &m.faulty, &m.harm);
        lost[cycle + 1] = sketch_or(k, lost[cycle], m.faulty.values[s->loss].high);
        node_id too_late = cycle > s->timing.within ? lost[cycle - s->timing.within] : CONSTANT_0;
        harmless = sketch_or(k, harmless, sketch_and(k, m.faulty.values[s->alarm].low, sketch_not(k, too_late)));
        advance(&m);
        node_id marked = sketch_or(k, lost[cycle + 1], frame_cells_differ(k, s, &m.faulty, &m.good, NO_NODE));
        harmless = sketch_or(k, harmless, sketch_not(k, marked));
    }
    return finish(p, scratch, &m, sketch_not(k, harmless), 0);
}

problem miter_strikes(pool *p, const testbench *s, fault_group who, bool all_cells) {
    netlist *net = netlist_copy(p, s->net);
    problem q = s->monitor.problem;
    vec_each (v, &net->nodes) v->site = false;
    for (size_t i = 0; i < who.count; i++) net->nodes.at[who.faults[i].site].site = true;
    q.net = net;
    q.faults = (fault_rules){has_glitch(who) ? MODEL_SET : MODEL_FLIP, PERIODS_APART * q.period, s->timing.quiet};
    const bool *live = netlist_cone(p, net, &q.bad, 1);
    /* The engines drop what `bad` does not read. */
    for (size_t i = 0; all_cells && i < net->cells.count; i++)
        if (testbench_holds(s, net->cells.at[i]) && !live[net->cells.at[i]])
            q.bad = netlist_or(net, q.bad, netlist_and(net, CONSTANT_0, net->cells.at[i]));
    return q;
}
