/* Builds a campaign's testbench: the monitor of the safety outputs, and the gates of the alarms and safe states. */
#include "campaign/model/testbench.h"

#include <string.h>

#include "base/text.h"
#include "campaign/model/mechanism.h"
#include "campaign/model/power_up.h"
#include "expr/condition.h"
#include "faultsem/start_terms.h"

typedef struct {
    delivery ports;
    bool active_low;
} alarm_signal;

typedef VEC(alarm_signal) alarm_vec;

/* A source output that three ports carry is raised by two of them; a port that is named itself counts alone. */
static void find_alarms(pool *p, testbench *s, const char *given, alarm_vec *alarms, bool *is_alarm) {
    const contract *c = s->contract;
    size_t length = strlen(given), before = alarms->count;
    bool has_level = length > 2 && given[length - 2] == '=' && strchr("01", given[length - 1]);
    bool active_low = has_level && given[length - 1] == '0';
    const char *glob = pool_printf(p, "%.*s", (int)(length - (has_level ? 2 : 0)), given);
    const char *bits = pool_printf(p, "%s[*]", glob);
    bool *taken = NEW_ARRAY(p, bool, c->hardened->outputs.count);
    for (size_t i = 0; i < c->delivers.count + c->hardened->outputs.count; i++) {
        bool of_source = i < c->delivers.count;
        delivery d = of_source ? c->delivers.at[i] : (delivery){1, {(uint32_t)(i - c->delivers.count)}};
        const char *name = of_source ? output_name(c->source, i) : output_name(c->hardened, d.ports[0]);
        if (taken[d.ports[0]] || !(glob_matches(glob, name) || glob_matches(bits, name))) continue;
        vec_push(p, alarms, (alarm_signal){d, active_low});
        vec_push(p, &s->alarms, name);
        for (uint32_t j = 0; j < d.count; j++) taken[d.ports[j]] = is_alarm[d.ports[j]] = true;
    }
    if (alarms->count == before) fail_at(p, NOWHERE, "--alarm '%s' matches no output", glob);
}

static bool delivery_matches(const contract *c, size_t output, const char *glob) {
    const delivery *d = &c->delivers.at[output];
    bool matches = glob_matches(glob, output_name(c->source, output));
    for (uint32_t j = 0; j < d->count; j++) matches |= glob_matches(glob, output_name(c->hardened, d->ports[j]));
    return matches;
}

static bool *choose_outputs(pool *p, const contract *c, const string_vec *globs, const bool *is_alarm) {
    bool *chosen = NEW_ARRAY(p, bool, c->delivers.count);
    for (size_t i = 0; !globs->count && i < c->delivers.count; i++) {
        chosen[i] = true;
        for (uint32_t j = 0; j < c->delivers.at[i].count; j++) chosen[i] &= !is_alarm[c->delivers.at[i].ports[j]];
    }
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
    if (!s->observed.count) fail_at(p, NOWHERE, "every output is an alarm, so there is no safety output to judge by");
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
    if (s->timing.within && s->fault_free.start.again) s->restart = s->monitor.resetting;
    s->running = s->power_up ? after_power_up(p, s) : s->net;
    s->fanout = netlist_fanout(p, s->running);
    s->with_resets = lean_form(p, s, true);
    s->without_resets = s->fault_free.start.again ? lean_form(p, s, false) : s->with_resets;
}

static node_id either(netlist *n, node_id so_far, node_id added) {
    return so_far == CONSTANT_0 ? netlist_buf(n, added) : netlist_or(n, so_far, added);
}

static node_id add_alarm(testbench *s, const alarm_signal *alarm) {
    node_id ports[REPLICAS] = {0};
    for (uint32_t j = 0; j < alarm->ports.count; j++)
        ports[j] = s->base + s->hardened->outputs.at[alarm->ports.ports[j]].node;
    node_id value = alarm->ports.count == REPLICAS ? netlist_maj(s->net, ports[0], ports[1], ports[2]) : ports[0];
    return alarm->active_low ? netlist_not(s->net, value) : value;
}

node_id *testbench_signals(pool *p, const testbench *s) {
    node_id *found = netlist_nodes_by_name(p, s->hardened);
    vec_each (output, &s->hardened->outputs)
        if (found[output->name] == NO_NODE) found[output->name] = output->node;
    for (size_t i = 0; i < names_count(s->hardened->names); i++)
        if (found[i] != NO_NODE) found[i] += s->base;
    return found;
}

testbench *testbench_make(pool *p, const contract *c, const testbench_options *options) {
    testbench *s = NEW(p, testbench);
    *s = (testbench){.contract = c, .hardened = c->hardened, .timing = options->timing};
    alarm_vec alarms = {0};
    bool *is_alarm = NEW_ARRAY(p, bool, c->hardened->outputs.count);
    vec_each (given, &options->alarms) find_alarms(p, s, *given, &alarms, is_alarm);
    build_monitor(p, s, choose_outputs(p, c, &options->observed, is_alarm), options->witness);
    vec_each (alarm, &alarms) s->alarm = either(s->net, s->alarm, add_alarm(s, alarm));
    vec_each (given, &options->safe_states) {
        condition safe = {"--safe-state", *given, s->hardened, "the hardened circuit", testbench_signals(p, s), s->net};
        s->safe = either(s->net, s->safe, condition_add(p, &safe));
    }
    if (!testbench_can_excuse(s)) s->timing.within = 0;
    mechanism_declare(p, s, &options->mechanisms);
    describe_start(p, s);
    return s;
}
