/* What the user names as an alarm, for checks and campaigns alike: ports, inner signals or conditions. Trusted. */
#include "faultsem/alarms.h"

#include <string.h>

#include "base/text.h"
#include "expr/condition.h"

typedef struct {
    const char *glob, *bits;
    bool active_low;
} alarm_pattern;

static alarm_pattern pattern_of(pool *p, const char *given) {
    size_t length = strlen(given);
    bool has_level = length > 2 && given[length - 2] == '=' && strchr("01", given[length - 1]);
    const char *glob = pool_printf(p, "%.*s", (int)(length - (has_level ? 2 : 0)), given);
    return (alarm_pattern){glob, pool_printf(p, "%s[*]", glob), has_level && given[length - 1] == '0'};
}

static bool matches(const alarm_pattern *wanted, const char *name) {
    return glob_matches(wanted->glob, name) || glob_matches(wanted->bits, name);
}

/* A source output that three ports carry is raised by two of them; a port that is named itself counts alone. */
static void find_outputs(pool *p, const contract *c, const alarm_pattern *wanted, alarm_list *alarms) {
    bool *taken = NEW_ARRAY(p, bool, c->hardened->outputs.count);
    for (size_t i = 0; i < c->delivers.count + c->hardened->outputs.count; i++) {
        bool of_source = i < c->delivers.count;
        delivery d = of_source ? c->delivers.at[i] : (delivery){1, {(uint32_t)(i - c->delivers.count)}};
        const char *name = of_source ? output_name(c->source, i) : output_name(c->hardened, d.ports[0]);
        if (taken[d.ports[0]] || !matches(wanted, name)) continue;
        alarm_signal found = {name, .count = d.count, .active_low = wanted->active_low};
        for (uint32_t j = 0; j < d.count; j++) {
            found.nodes[j] = c->hardened->outputs.at[d.ports[j]].node;
            taken[d.ports[j]] = alarms->has_port[d.ports[j]] = true;
        }
        vec_push(p, &alarms->signals, found);
    }
}

/* The names that ftx makes up, as of a pin or of a gate at some line of a file, have a colon. A glob must too. */
static bool names_inner_signal(const alarm_pattern *wanted, const char *name) {
    return *name && matches(wanted, name) && (!strchr(name, ':') || strchr(wanted->glob, ':'));
}

static void find_inner_signals(pool *p, const netlist *n, const alarm_pattern *wanted, alarm_list *alarms) {
    for (node_id id = 0; id < netlist_size(n); id++)
        if (names_inner_signal(wanted, node_name(n, id)))
            vec_push(p, &alarms->signals,
                     (alarm_signal){node_name(n, id), .count = 1, .nodes = {id}, .active_low = wanted->active_low});
}

alarm_list alarms_find(pool *p, const contract *c, const char *option, const string_vec *texts) {
    alarm_list alarms = {option, .has_port = NEW_ARRAY(p, bool, c->hardened->outputs.count)};
    vec_each (given, texts) {
        alarm_pattern wanted = pattern_of(p, *given);
        size_t before = alarms.signals.count;
        find_outputs(p, c, &wanted, &alarms);
        if (alarms.signals.count == before) find_inner_signals(p, c->hardened, &wanted, &alarms);
        if (alarms.signals.count > before) continue;
        if (!strpbrk(wanted.glob, "!~&|,(=\""))
            fail_at(p, NOWHERE, "%s '%s' matches no output and no inner signal", option, wanted.glob);
        vec_push(p, &alarms.signals, (alarm_signal){*given, .is_condition = true});
    }
    return alarms;
}

bool alarms_have_output(const alarm_list *alarms, const contract *c, size_t output) {
    const delivery *d = &c->delivers.at[output];
    for (uint32_t j = 0; j < d->count; j++)
        if (alarms->has_port[d->ports[j]]) return true;
    return false;
}

node_id *embedded_signals(pool *p, embedding e) {
    node_id *found = netlist_nodes_by_name(p, e.hardened);
    vec_each (output, &e.hardened->outputs)
        if (found[output->name] == NO_NODE) found[output->name] = output->node;
    for (size_t i = 0; i < names_count(e.hardened->names); i++)
        if (found[i] != NO_NODE) found[i] += e.base;
    return found;
}

node_id embedded_condition(pool *p, embedding e, const char *option, const char *given) {
    return condition_add(
        p, &(condition){option, given, e.hardened, "the hardened circuit", embedded_signals(p, e), e.into});
}

node_id alarm_add(pool *p, embedding e, const alarm_list *alarms, const alarm_signal *alarm) {
    if (alarm->is_condition) return embedded_condition(p, e, alarms->option, alarm->name);
    node_id value = e.base + alarm->nodes[0];
    if (alarm->count == REPLICAS)
        value = netlist_maj(e.into, value, e.base + alarm->nodes[1], e.base + alarm->nodes[2]);
    return alarm->active_low ? netlist_not(e.into, value) : value;
}
