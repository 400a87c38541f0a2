/* Matches the ports of a hardened circuit with those of its source by name, or groups its replicas where there is no
 * source. */
#include "faultsem/ports.h"

#include <string.h>

#include "base/text.h"
#include "faultsem/clock_match.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "netlist/resets.h"

#define NO_PORT UINT32_MAX

/* The inputs or the outputs of the hardened circuit. */
typedef struct {
    pool *pool;
    suffixes suffixes;
    string_vec names;
    name_table *table;
    u32_vec number_of; /* by name_id in `table` */
    bool *taken;
} port_index;

static port_index index_ports(pool *p, const netlist *n, bool outputs, const char *replicas) {
    size_t count = outputs ? n->outputs.count : n->inputs.count;
    port_index index = {p, parse_suffixes(p, replicas), .table = names_new(p), .taken = NEW_ARRAY(p, bool, count)};
    vec_push(p, &index.number_of, NO_PORT);
    for (uint32_t i = 0; i < count; i++) {
        vec_push(p, &index.names, outputs ? output_name(n, i) : node_name(n, n->inputs.at[i]));
        if (!outputs && is_tick(&n->nodes.at[n->inputs.at[i]])) continue; /* matched by its clock, not its name */
        if (names_add(index.table, vec_last(&index.names)) == index.number_of.count) vec_push(p, &index.number_of, i);
    }
    return index;
}

static uint32_t free_port(const port_index *index, const char *name) {
    uint32_t number = index->number_of.at[names_find(index->table, name, strlen(name))];
    return number != NO_PORT && index->taken[number] ? NO_PORT : number;
}

/* The replicas of the name with their suffixes at that position; `count` says how many exist. */
static delivery replicas_at(const port_index *index, const char *name, size_t position) {
    delivery found = {0};
    for (unsigned j = 0; j < REPLICAS; j++) {
        char *replica = with_suffix(index->pool, name, position, index->suffixes.at[j]);
        uint32_t number = free_port(index, replica);
        if (number != NO_PORT) found.ports[found.count++] = number;
        pool_release(replica);
    }
    return found;
}

static delivery find_replicas(const port_index *index, const char *name) {
    delivery best = {0};
    for (size_t position = strlen(name); position && best.count < REPLICAS;
         position = earlier_position(name, position)) {
        delivery here = replicas_at(index, name, position);
        if (here.count > best.count) best = here;
    }
    return best;
}

static delivery find_namesake(const port_index *index, const char *name) {
    uint32_t number = free_port(index, name);
    return number == NO_PORT ? (delivery){0} : (delivery){1, {number}};
}

static void take(port_index *index, delivery *into, delivery found) {
    *into = found;
    for (uint32_t j = 0; j < found.count; j++) index->taken[found.ports[j]] = true;
}

/* A source may have both `y` and `y_r0`, so every port gets the reading that the scheme prefers before any gets the
 * other. */
static delivery *match_all(port_index *hardened, const port_index *source, bool prefer_replicas) {
    delivery *matches = NEW_ARRAY(hardened->pool, delivery, source->names.count);
    for (unsigned pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < source->names.count; i++) {
            if (matches[i].count) continue;
            bool as_replicas = prefer_replicas == (pass == 0);
            delivery found = (as_replicas ? find_replicas : find_namesake)(hardened, source->names.at[i]);
            if (!as_replicas || found.count == REPLICAS) take(hardened, &matches[i], found);
        }
    return matches;
}

static void match_inputs(pool *p, contract *c, const char *replicas) {
    port_index hardened = index_ports(p, c->hardened, false, replicas);
    port_index source = index_ports(p, c->source, false, replicas);
    delivery *matches = match_all(&hardened, &source, c->scheme == SCHEME_TMR);
    for (size_t i = 0; i < hardened.names.count; i++) vec_push(p, &c->feeds, FEED_FREE);
    for (uint32_t i = 0; i < source.names.count; i++) {
        const node *input = &c->source->nodes.at[c->source->inputs.at[i]];
        if (is_tick(input)) continue;
        if (!matches[i].count) take(&hardened, &matches[i], find_replicas(&hardened, source.names.at[i]));
        if (!matches[i].count && !input->clock_level) {
            const char *phrase =
                pool_printf(p, "the source input '%s' is no port of the hardened circuit", source.names.at[i]);
            warn_at(p, NOWHERE, "%s", phrase);
            vec_push(p, &c->assumptions, phrase);
        }
        delivery own = find_namesake(&hardened, source.names.at[i]); /* beside its replicas */
        for (uint32_t j = 0; j < matches[i].count; j++) c->feeds.at[matches[i].ports[j]] = i;
        if (own.count) c->feeds.at[own.ports[0]] = i;
    }
    clocks_feed(p, c);
    /* A reset that only the hardened circuit has is one that the source ignores. */
    vec_each (reset, &c->hardened->resets) {
        const char *name = node_name(c->hardened, reset->node);
        uint32_t number = hardened.number_of.at[names_find(hardened.table, name, strlen(name))];
        if (c->feeds.at[number] != FEED_FREE) continue;
        netlist *wider = netlist_copy(p, c->source);
        c->feeds.at[number] = (uint32_t)wider->inputs.count;
        vec_push(p, &wider->resets, (reset_port){netlist_input(wider, names_add(wider->names, name)), reset->level});
        c->source = wider;
    }
}

/* A hardened circuit that has the source's own port beside its replicas must deliver on both, so the source gets that
 * output twice. */
static void deliver_on_namesakes(pool *p, contract *c, port_index *hardened) {
    netlist *source = NULL;
    for (size_t i = 0, count = c->delivers.count; i < count; i++) {
        delivery own = find_namesake(hardened, output_name(c->source, i));
        if (!own.count) continue;
        if (!source) c->source = source = netlist_copy(p, c->source);
        vec_push(p, &source->outputs, source->outputs.at[i]);
        vec_push(p, &c->delivers, own);
        take(hardened, &vec_last(&c->delivers), own);
    }
}

void ports_match(pool *p, contract *c, const contract_options *options) {
    if (options->replicated_inputs.count)
        fail_at(p, NOWHERE, "--replicated-input is for one file with no scheme; here the source names the inputs");
    port_index hardened = index_ports(p, c->hardened, true, options->replicas);
    port_index source = index_ports(p, c->source, true, options->replicas);
    delivery *matches = match_all(&hardened, &source, c->scheme == SCHEME_TMR || c->scheme == SCHEME_DTR);
    for (size_t i = 0; i < source.names.count; i++) {
        const char *name = source.names.at[i], *const *suffix = hardened.suffixes.at;
        if (!matches[i].count) matches[i] = matches[free_port(&source, name)];
        if (!matches[i].count)
            fail_at(p, NOWHERE,
                    "the source output '%s' has no match: the hardened circuit has no output of that name, and %u of "
                    "its 3 replicas with the suffixes %s, %s and %s (--replicas gives others)",
                    name, find_replicas(&hardened, name).count, suffix[0], suffix[1], suffix[2]);
        vec_push(p, &c->delivers, matches[i]);
    }
    deliver_on_namesakes(p, c, &hardened);
    clocks_match(p, c, options->replicas);
    match_inputs(p, c, options->replicas);
}

/* If the port is the first of three replicas: those, and in *stem their name without the suffix. */
static delivery triple_led_by(const port_index *index, const char *name, const char **stem) {
    size_t length = strlen(index->suffixes.at[0]);
    for (size_t end = strlen(name); end > length; end = earlier_position(name, end)) {
        if (strncmp(name + end - length, index->suffixes.at[0], length) != 0) continue;
        *stem = pool_printf(index->pool, "%.*s%s", (int)(end - length), name, name + end);
        delivery found = replicas_at(index, *stem, end - length);
        if (found.count == REPLICAS) return found;
    }
    return (delivery){0};
}

static bool is_reset_or_clock(const netlist *n, node_id input) {
    return netlist_reset_at(n, input) || n->nodes.at[input].clock_level;
}

/* For each input, the number of the input whose value it carries. */
static uint32_t *tie_replicated_inputs(pool *p, const netlist *n, const contract_options *options) {
    port_index index = index_ports(p, n, false, options->replicas);
    uint32_t *leader = NEW_ARRAY(p, uint32_t, n->inputs.count);
    for (uint32_t i = 0; i < n->inputs.count; i++) leader[i] = i;
    /* The replicas of a reset are one reset, and those of a clock one clock. */
    vec_each (input, &n->inputs) {
        if (!is_reset_or_clock(n, *input)) continue;
        const char *stem;
        delivery triple = triple_led_by(&index, node_name(n, *input), &stem);
        bool all_alike = triple.count > 0;
        for (uint32_t j = 0; j < triple.count; j++) all_alike &= is_reset_or_clock(n, n->inputs.at[triple.ports[j]]);
        if (!all_alike) continue;
        u32_sort(triple.ports, REPLICAS);
        for (uint32_t j = 0; j < REPLICAS; j++) leader[triple.ports[j]] = triple.ports[0];
    }
    vec_each (glob, &options->replicated_inputs) {
        bool matched = false;
        vec_each (name, &index.names) {
            const char *stem;
            delivery triple = triple_led_by(&index, *name, &stem);
            bool chosen = triple.count && glob_matches(*glob, stem);
            for (uint32_t j = 0; j < triple.count; j++) chosen |= glob_matches(*glob, index.names.at[triple.ports[j]]);
            if (!chosen) continue;
            matched = true;
            u32_sort(triple.ports, REPLICAS);
            for (uint32_t j = 0; j < REPLICAS; j++) leader[triple.ports[j]] = leader[triple.ports[0]];
        }
        if (!matched) fail_at(p, NOWHERE, "--replicated-input '%s' matches no triple of inputs", *glob);
    }
    return leader;
}

/* Suffixes that are indices make a triple of any three bits, so they give no such hint. */
static void warn_of_untied_triple(pool *p, const netlist *n, const contract_options *options) {
    port_index index = index_ports(p, n, false, options->replicas);
    if (options->replicated_inputs.count || strchr("[(<", *index.suffixes.at[0])) return;
    vec_each (name, &index.names) {
        const char *stem;
        delivery triple = triple_led_by(&index, *name, &stem);
        if (!triple.count || is_reset_or_clock(n, n->inputs.at[triple.ports[0]])) continue;
        warn_at(p, NOWHERE, "the inputs '%s', '%s' and '%s' are taken as independent; --replicated-input ties replicas",
                *name, index.names.at[triple.ports[1]], index.names.at[triple.ports[2]]);
        return;
    }
}

static netlist *with_inputs_tied(pool *p, contract *c, const uint32_t *leader) {
    const netlist *n = c->hardened;
    netlist *source = netlist_like(p, n);
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(n); id++) {
        node v = n->nodes.at[id];
        if (v.kind == NODE_INPUT) {
            uint32_t first = leader[c->feeds.count];
            bool leads = first == c->feeds.count;
            vec_push(p, &c->feeds, leads ? (uint32_t)source->inputs.count : c->feeds.at[first]);
            if (glob_matches("*" ANY_VALUE_SUFFIX, node_name(n, id))) vec_last(&c->feeds) = FEED_FREE;
            if (!leads) v = (node){.kind = NODE_BUF, .a = n->inputs.at[first]};
        }
        netlist_add(source, v);
    }
    vec_each (reset, &n->resets)
        if (source->nodes.at[reset->node].kind == NODE_INPUT) vec_push(p, &source->resets, *reset);
    return source;
}

void ports_group(pool *p, contract *c, const contract_options *options) {
    warn_of_untied_triple(p, c->hardened, options);
    netlist *source = with_inputs_tied(p, c, tie_replicated_inputs(p, c->hardened, options));
    port_index index = index_ports(p, c->hardened, true, options->replicas);
    for (unsigned pass = 0; pass < 2; pass++)
        for (uint32_t i = 0; i < index.names.count; i++) {
            if (index.taken[i]) continue;
            const char *name = index.names.at[i];
            if (pass == 0 && c->hardened->macros && strchr(name, ':')) continue; /* each pin of a macro counts */
            delivery found = pass == 0 ? triple_led_by(&index, name, &name) : (delivery){1, {i}};
            if (!found.count) continue;
            vec_push(p, &c->delivers, found);
            take(&index, &vec_last(&c->delivers), found);
            netlist_output(source, names_add(source->names, name), c->hardened->outputs.at[i].node);
        }
    bool grouped = source->outputs.count < index.names.count;
    if (options->replicas && !grouped && !options->replicated_inputs.count)
        fail_at(p, NOWHERE, "--replicas '%s' matches no triple of outputs", options->replicas);
    c->source = source;
}
