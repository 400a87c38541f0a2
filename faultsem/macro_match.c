/* Matches macros by what their pins carry in random runs. An output gives values that follow from the macro's colour,
 * which is first its variant, and in each further round also what its inputs carried in the round before. So the links
 * of a chain of equal macros come apart, one in each round. Names only break ties. */
#include "faultsem/macro_match.h"

#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "faultsem/simulator.h"
#include "netlist/clocks.h"
#include "netlist/resets.h"

enum { ROUNDS = 3, CYCLES = 96, RESET_CYCLES = 16 };

typedef struct {
    uint64_t variant, colour;
    VEC(uint64_t) signatures; /* for each round and input pin */
} macro_trace;

static uint64_t hash_text(const char *string) { return hash_bytes(string, strlen(string)); }

/* The same for a port and its replicas. */
static uint64_t seed_of_port(const char *name, suffixes replicas) {
    for (size_t end = strlen(name); end; end = earlier_position(name, end))
        for (unsigned j = 0; j < REPLICAS; j++) {
            size_t length = strlen(replicas.at[j]);
            if (end > length && strncmp(name + end - length, replicas.at[j], length) == 0)
                return hash_pair(hash_bytes(name, end - length), hash_text(name + end));
        }
    const char *index = strrchr(name, '[');
    size_t stem = index ? (size_t)(index - name) : strlen(name);
    return hash_pair(hash_bytes(name, stem), hash_text(name + stem));
}

static void drive_inputs(simulator *s, const uint64_t *seeds, unsigned cycle) {
    const netlist *n = s->net;
    for (size_t i = 0; i < n->inputs.count; i++) {
        node_id id = n->inputs.at[i];
        const reset_port *reset = netlist_reset_at(n, id);
        if (reset || is_tick(&n->nodes.at[id]))
            s->inputs[i] = lanes_all(!reset || reset->level == (cycle < RESET_CYCLES));
        else
            s->inputs[i] = lanes_biased(&(rng){.seed = hash_pair(seeds[id], cycle)});
    }
}

static void run_round(pool *p, simulator *s, uint64_t *seeds, macro_trace *traces) {
    const netlist *n = s->net;
    const node_id *at = macro_port_nodes(p, n);
    u32_vec watched = {0};
    for (size_t i = 0; i < macro_count(n); i++)
        vec_each (pin, &n->macros->cut.at[i].pins) {
            uint64_t own = hash_pair(hash_text(macro_text(n, pin->name)), pin->position);
            if (!pin->is_output) vec_push(p, &watched, at[pin->port]);
            if (pin->is_output && at[pin->port] != NO_NODE) seeds[at[pin->port]] = hash_pair(traces[i].colour, own);
        }
    uint64_t *seen = NEW_ARRAY(p, uint64_t, watched.count);
    simulator_reset(s);
    for (unsigned cycle = 0; cycle < CYCLES; cycle++) {
        pool_poll(p);
        drive_inputs(s, seeds, cycle);
        simulator_evaluate(s, NULL, 0);
        for (size_t i = 0; i < watched.count && cycle >= RESET_CYCLES; i++)
            seen[i] = hash_pair(seen[i], hash_bytes(&s->low[watched.at[i]], sizeof(lanes)));
        simulator_latch(s, NULL);
    }
    for (size_t i = 0; i < macro_count(n); i++)
        vec_each (pin, &n->macros->cut.at[i].pins) {
            if (pin->is_output) continue;
            vec_push(p, &traces[i].signatures, *seen);
            traces[i].colour = hash_pair(traces[i].colour, *seen++);
        }
}

static macro_trace *traces_new(pool *p, const netlist *n) {
    macro_trace *traces = NEW_ARRAY(p, macro_trace, macro_count(n));
    for (size_t i = 0; i < macro_count(n); i++)
        traces[i].variant = traces[i].colour = hash_text(macro_text(n, n->macros->cut.at[i].variant));
    return traces;
}

static bool has_equal_variants(const netlist *n) {
    for (size_t i = 0; i < macro_count(n); i++)
        for (size_t j = 0; j < i; j++)
            if (n->macros->cut.at[i].variant == n->macros->cut.at[j].variant) return true;
    return false;
}

static void simulate(pool *p, const netlist *n, suffixes replicas, macro_trace *traces) {
    uint64_t *seeds = NEW_ARRAY(p, uint64_t, n->nodes.count);
    vec_each (input, &n->inputs) seeds[*input] = seed_of_port(node_name(n, *input), replicas);
    simulator *s = simulator_new(p, n);
    for (unsigned round = 0; round < ROUNDS; round++) run_round(p, s, seeds, traces);
}

/* Writers and synthesis change the punctuation of a name. */
static const char **letters_of_names(pool *p, const netlist *n) {
    const char **all = NEW_ARRAY(p, const char *, macro_count(n));
    for (size_t i = 0; i < macro_count(n); i++) {
        text letters = {.pool = p};
        for (const char *c = macro_text(n, n->macros->cut.at[i].name); *c; c++)
            if (isalnum((unsigned char)*c)) text_char(&letters, *c);
        all[i] = text_string(&letters);
    }
    return all;
}

/* In the order of their weight. */
typedef struct {
    size_t equal_pins, name_length, copies;
} likeness;

static bool is_better(likeness a, likeness b) {
    if (a.equal_pins != b.equal_pins) return a.equal_pins > b.equal_pins;
    return a.name_length != b.name_length ? a.name_length > b.name_length : a.copies < b.copies;
}

uint32_t *macros_match(pool *p, const netlist *source, const netlist *hardened, suffixes replicas) {
    pool *scratch = pool_new(p);
    macro_trace *originals = traces_new(scratch, source), *copies = traces_new(scratch, hardened);
    if (has_equal_variants(source)) {
        simulate(scratch, source, replicas, originals);
        simulate(scratch, hardened, replicas, copies);
    }
    const char **stems = letters_of_names(scratch, source), **names = letters_of_names(scratch, hardened);
    uint32_t *match = NEW_ARRAY(p, uint32_t, macro_count(hardened)),
             *load = NEW_ARRAY(scratch, uint32_t, macro_count(source));
    for (size_t h = 0; h < macro_count(hardened); h++) {
        likeness best = {0};
        match[h] = NO_MACRO;
        pool_poll(p);
        for (uint32_t s = 0; s < macro_count(source); s++) {
            if (originals[s].variant != copies[h].variant ||
                strcmp(macro_text(source, source->macros->cut.at[s].variant),
                       macro_text(hardened, hardened->macros->cut.at[h].variant)) != 0)
                continue;
            likeness own = {.name_length = strstr(names[h], stems[s]) ? strlen(stems[s]) : 0, .copies = load[s]};
            for (size_t i = 0; i < copies[h].signatures.count; i++)
                own.equal_pins += copies[h].signatures.at[i] == originals[s].signatures.at[i];
            if (match[h] == NO_MACRO || is_better(own, best)) best = own, match[h] = s;
        }
        if (match[h] != NO_MACRO) load[match[h]]++;
    }
    pool_free(scratch);
    return match;
}

uint32_t *macros_group(pool *p, const netlist *n, suffixes replicas) {
    pool *scratch = pool_new(p);
    macro_trace *traces = traces_new(scratch, n);
    if (has_equal_variants(n)) simulate(scratch, n, replicas, traces);
    uint32_t *leader = NEW_ARRAY(p, uint32_t, macro_count(n)), *size = NEW_ARRAY(scratch, uint32_t, macro_count(n));
    hash_map first = {.pool = scratch};
    for (uint32_t i = 0; i < macro_count(n); i++) {
        leader[i] = *map_at(&first, traces[i].colour, i);
        if (n->macros->cut.at[leader[i]].variant != n->macros->cut.at[i].variant) leader[i] = i;
        size[leader[i]]++;
    }
    for (uint32_t i = 0; i < macro_count(n); i++)
        if (size[leader[i]] != REPLICAS) leader[i] = i;
    pool_free(scratch);
    return leader;
}
