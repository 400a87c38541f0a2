/* Which input bits --reset and --tie name, and their values. */
#include <string.h>

#include "base/literal.h"
#include "formats/normalise/steps.h"
#include "netlist/bus.h"
#include "netlist/resets.h"

typedef struct {
    normaliser *normaliser;
    const node_id *inputs; /* by name */
    setting *setting;
    bool is_reset;
} request;

static const char *option_of(const request *r) { return r->is_reset ? "--reset" : "--tie"; }

static node_id input_named(const request *r, const char *name) {
    return r->inputs[names_find(r->normaliser->draft->names, name, strlen(name))];
}

static void hold_bit(const request *r, node_id id, bool value) {
    normaliser *s = r->normaliser;
    const hold *earlier = hold_of(s, id);
    if (earlier && (earlier->value != value || earlier->is_reset != r->is_reset))
        fail_at(s->scratch, NOWHERE, "%s %s=%s contradicts %s=%s", option_of(r), r->setting->name, r->setting->value,
                earlier->setting->name, earlier->setting->value);
    r->setting->used = true;
    if (earlier) return;
    vec_push(s->scratch, &s->holds, (hold){.node = id, .value = value, .is_reset = r->is_reset, .setting = r->setting});
    s->hold_number[id] = (uint32_t)s->holds.count;
}

/* Holds the bit or the vector of that name, and says whether there is one. */
static bool hold_port(const request *r, const char *name) {
    pool *p = r->normaliser->scratch;
    u32_vec bits = bus_find(p, r->normaliser->draft, r->inputs, name).bits;
    if (!bits.count) return false;
    const char *digits = literal_binary(p, r->setting->value);
    if (!digits || (r->is_reset && digits[1]))
        fail_at(p, NOWHERE, "%s %s=%s: %s", option_of(r), r->setting->name, r->setting->value,
                r->is_reset ? "the level is 0 or 1" : "the value is a number such as 1, 12, 0xc or 4'b1100");
    size_t length = strlen(digits);
    if (length > bits.count)
        fail_at(p, NOWHERE, "%s %s=%s: the value does not fit in the port's %zu bit%s", option_of(r), r->setting->name,
                r->setting->value, bits.count, plural(bits.count));
    for (size_t i = 0; i < bits.count; i++)
        hold_bit(r, bits.at[i], r->is_reset ? digits[0] == '0' : i < length && digits[length - 1 - i] == '1');
    return true;
}

static string_vec replica_names(const normaliser *s, const char *name) {
    string_vec names = {0};
    for (size_t position = strlen(name); position; position = earlier_position(name, position))
        for (unsigned j = 0; j < REPLICAS; j++)
            vec_push(s->scratch, &names, with_suffix(s->scratch, name, position, s->suffixes.at[j]));
    return names;
}

/* Holds the source's port bit, or its replicas, if the setting names it. */
static bool follow_bit(const request *r, const char *bit, bool value) {
    int32_t index;
    if (strcmp(bit, r->setting->name) != 0 && !bus_has_bit(r->setting->name, bit, &index)) return false;
    string_vec names = {.at = &bit, .count = 1};
    if (input_named(r, bit) == NO_NODE) names = replica_names(r->normaliser, bit);
    bool found = false;
    vec_each (name, &names) {
        if (input_named(r, *name) == NO_NODE) continue;
        hold_bit(r, input_named(r, *name), value);
        found = true;
    }
    return found;
}

/* Only the source tells whether x[0], x[1] and x[2] are three bits or three copies of one. */
static bool follow_source(const request *r) {
    const netlist *source = r->normaliser->options->source;
    bool found = false;
    vec_each (held, &source->held) found |= follow_bit(r, held->name, held->value);
    vec_each (input, &source->inputs) {
        const reset_port *reset = netlist_reset_at(source, *input);
        if (reset) found |= follow_bit(r, node_name(source, *input), !reset->level);
    }
    return found;
}

static void apply(const request *r) {
    if (r->normaliser->options->source && follow_source(r)) return;
    if (hold_port(r, r->setting->name)) return;
    string_vec replicas = replica_names(r->normaliser, r->setting->name);
    vec_each (name, &replicas) hold_port(r, *name);
}

void normalise_held_ports(normaliser *s) {
    if (!s->options->resets.count && !s->options->ties.count) return;
    node_id *inputs = netlist_nodes_by_name(s->scratch, s->draft);
    vec_each (v, &s->draft->nodes)
        if (v->kind != NODE_INPUT) inputs[v->name] = NO_NODE;
    vec_each (reset, &s->options->resets) apply(&(request){s, inputs, reset, true});
    vec_each (tie, &s->options->ties) apply(&(request){s, inputs, tie, false});
    vec_each (h, &s->holds)
        if (!h->is_reset) assume(s, "%s is tied to %d", node_name(s->draft, h->node), h->value);
}
