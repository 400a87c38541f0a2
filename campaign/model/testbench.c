/* Builds a campaign's testbench: the monitor of the safety outputs, and the gates of the alarms and safe states. */
#include "campaign/model/testbench.h"

#include <string.h>

#include "base/text.h"
#include "campaign/model/mechanism.h"
#include "campaign/model/power_up.h"
#include "faultsem/alarms.h"
#include "faultsem/excuses.h"
#include "faultsem/start_terms.h"

static bool delivery_matches(const contract *c, size_t output, const char *glob) {
    const delivery *d = &c->delivers.at[output];
    bool matches = glob_matches(glob, output_name(c->source, output));
    for (uint32_t j = 0; j < d->count; j++) matches |= glob_matches(glob, output_name(c->hardened, d->ports[j]));
    return matches;
}

static bool *choose_outputs(pool *p, const contract *c, const string_vec *globs, const alarm_list *alarms,
                            const alarm_list *notices) {
    bool *chosen = NEW_ARRAY(p, bool, c->delivers.count);
    for (size_t i = 0; !globs->count && i < c->delivers.count; i++)
        chosen[i] = !alarms_have_output(alarms, c, i) && !alarms_have_output(notices, c, i);
    vec_each (glob, globs) {
        const char *bits = pool_printf(p, "%s[*]", *glob);
        bool matched = false;
        for (size_t i = 0; i < c->delivers.count; i++)
            if (delivery_matches(c, i, *glob) || delivery_matches(c, i, bits)) chosen[i] = matched = true;
        if (!matched) fail_at(p, NOWHERE, "--observe '%s' matches no output", *glob);
    }
    return chosen;
}

static contract without_faults(pool *p, contract c) {
    c.faults = NO_FAULTS;
    c.strike_inputs = false;
    c.excluded = (u32_vec){0};
    for (node_id id = 0; id < netlist_size(c.hardened); id++)
        if (c.hardened->nodes.at[id].site) vec_push(p, &c.excluded, id);
    return c;
}

static void build_monitor(pool *p, testbench *s, const bool *chosen, const source_run *witness) {
    const contract *c = s->contract;
    netlist *source = netlist_copy(p, c->source);
    contract narrowed = contract_claims(p, c).at[0];
    s->transients_bar_resets = narrowed.start.again != c->start.again;
    narrowed.start.again = c->start.again;
    if (witness) narrowed.witness = *witness;
    narrowed.source = source;
    narrowed.faults.model = FAULT_SET;
    narrowed.excluded.count = source->outputs.count = 0;
    memset(&narrowed.delivers, 0, sizeof narrowed.delivers);
    for (size_t i = 0; i < c->delivers.count; i++) {
        if (!chosen[i]) continue;
        vec_push(p, &source->outputs, c->source->outputs.at[i]);
        vec_push(p, &narrowed.delivers, c->delivers.at[i]);
        vec_push(p, &s->observed, output_name(c->source, i));
    }
    if (!s->observed.count)
        fail_at(p, NOWHERE, "every output is an alarm or a notice, so there is no safety output to judge by");
    s->fault_free = without_faults(p, narrowed);
    s->monitor = monitor_build(p, &narrowed);
    s->net = netlist_copy(p, s->monitor.problem.net);
    s->base = s->monitor.hardened_base;
    s->end = s->base + netlist_size(c->hardened);
    s->loss = s->monitor.problem.bad;
    vec_each (d, &narrowed.delivers)
        for (uint32_t j = 0; j < d->count; j++)
            vec_push(p, &s->ports, s->base + c->hardened->outputs.at[d->ports[j]].node);
}

static void describe_start(pool *p, testbench *s) {
    const problem *q = &s->monitor.problem;
    s->power_up = s->monitor.loading + s->fault_free.start.cycles;
    s->timing.quiet += s->power_up;
    s->driven_inputs = s->net->inputs.count - q->power_up_inputs;
    s->is_reset = NEW_ARRAY(p, bool, s->net->inputs.count);
    vec_each (input, &q->rare_inputs) s->is_reset[*input] = true;
    if (testbench_restarts(s)) s->restart = s->monitor.resetting;
    /* A run that could have kept the assumption tells what it would have done. One that was bound to break it is the
     * only witness of its loss. */
    if (testbench_assumes(s) && !assumption_reads_state(p, s->contract))
        s->restart = netlist_or(s->net, s->restart, s->monitor.broken);
    s->running = s->power_up ? after_power_up(p, s) : s->net;
    s->fanout = netlist_fanout(p, s->running);
    s->with_resets = lean_form(p, s, true);
    s->without_resets = s->fault_free.start.again ? lean_form(p, s, false) : s->with_resets;
}

static node_id either(netlist *n, node_id so_far, node_id added) {
    return so_far == CONSTANT_0 ? netlist_buf(n, added) : netlist_or(n, so_far, added);
}

static embedding embedding_of(const testbench *s) { return (embedding){s->hardened, s->net, s->base}; }

/* Returns the node that is 1 if any is raised. */
static node_id add_alarms(pool *p, testbench *s, const alarm_list *alarms, string_vec *names) {
    node_id any = CONSTANT_0;
    vec_each (alarm, &alarms->signals) {
        any = either(s->net, any, alarm_add(p, embedding_of(s), alarms, alarm));
        vec_push(p, names, alarm->name);
    }
    return any;
}

node_id *testbench_signals(pool *p, const testbench *s) { return embedded_signals(p, embedding_of(s)); }

testbench *testbench_make(pool *p, const contract *c, const testbench_options *options) {
    testbench *s = NEW(p, testbench);
    *s = (testbench){.contract = c, .hardened = c->hardened, .timing = options->timing};
    alarm_list alarms = alarms_find(p, c, "--alarm", &options->alarms);
    alarm_list notices = alarms_find(p, c, "--notice", &options->notices);
    build_monitor(p, s, choose_outputs(p, c, &options->observed, &alarms, &notices), options->witness);
    s->alarm = add_alarms(p, s, &alarms, &s->alarms);
    vec_each (given, &options->safe_states)
        s->safe = either(s->net, s->safe, embedded_condition(p, embedding_of(s), "--safe-state", *given));
    s->notice = add_alarms(p, s, &notices, &s->notices);
    if (!testbench_can_excuse(s)) s->timing.within = 0;
    mechanism_declare(p, s, &options->mechanisms);
    describe_start(p, s);
    return s;
}
