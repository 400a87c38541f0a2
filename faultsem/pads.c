/* A port may be a pad in one circuit and plain in the other. A plain output is then a pad that is always enabled, and a
 * plain input one that never is. */
#include "faultsem/pads.h"

#include <string.h>

#include "base/hash.h"
#include "base/text.h"
#include "netlist/pads.h"

#define PAD_LOW "low$"

typedef struct {
    pool *pool;
    netlist *netlist;
    name_table *pads;
    hash_map outputs; /* by name, their positions */
    hash_map inputs;
} side;

static side side_of(pool *p, const netlist *n) {
    side s = {p, netlist_copy(p, n), netlist_pads(p, n), {.pool = p}, {.pool = p}};
    for (uint32_t i = 0; i < n->outputs.count; i++) map_at(&s.outputs, n->outputs.at[i].name, i);
    vec_each (input, &n->inputs) map_at(&s.inputs, n->nodes.at[*input].name, 0);
    return s;
}

static name_id name_in(const side *s, const char *prefix, const char *name) {
    return names_add(s->netlist->names, pool_printf(s->pool, "%s%s", prefix, name));
}

static void add_output(side *s, const char *prefix, const char *name, node_id driver) {
    map_at(&s->outputs, name_in(s, prefix, name), (uint32_t)s->netlist->outputs.count);
    netlist_output(s->netlist, name_in(s, prefix, name), driver);
}

/* Does nothing if there is no such port. */
static void make_pad(side *s, const char *name) {
    name_id own = names_find(s->netlist->names, name, strlen(name));
    const uint32_t *found = map_find(&s->outputs, own);
    if (is_pad(s->pads, name) || (!found && !map_find(&s->inputs, own))) return;
    names_add(s->pads, name);
    if (found) {
        uint32_t position = *found;
        s->netlist->outputs.at[position].name = name_in(s, PAD_VALUE, name);
        map_at(&s->outputs, name_in(s, PAD_VALUE, name), position);
    } else {
        add_output(s, PAD_VALUE, name, CONSTANT_0);
    }
    add_output(s, PAD_ENABLE, name, found ? CONSTANT_1 : CONSTANT_0);
}

/* The names that this one may be a replica of. */
static string_vec stems_of(pool *p, const char *name, suffixes given) {
    string_vec stems = {0};
    for (size_t end = strlen(name); end; end = earlier_position(name, end))
        for (unsigned j = 0; j < REPLICAS; j++) {
            size_t length = strlen(given.at[j]);
            if (end > length && strncmp(name + end - length, given.at[j], length) == 0)
                vec_push(p, &stems, pool_printf(p, "%.*s%s", (int)(end - length), name, name + end));
        }
    return stems;
}

static void align(side *source, side *hardened, suffixes given) {
    for (name_id id = 1; id < names_count(hardened->pads); id++) {
        const char *name = names_text(hardened->pads, id);
        make_pad(source, name);
        string_vec stems = stems_of(source->pool, name, given);
        vec_each (stem, &stems)
            if (!is_pad(source->pads, name)) make_pad(source, *stem);
    }
    for (name_id id = 1; id < names_count(source->pads); id++) {
        const char *name = names_text(source->pads, id);
        size_t replicas = 0;
        for (size_t position = strlen(name); position; position = earlier_position(name, position))
            for (unsigned j = 0; j < REPLICAS; j++) {
                const char *replica = with_suffix(source->pool, name, position, given.at[j]);
                replicas += is_pad(hardened->pads, replica);
                name_id own = names_find(hardened->netlist->names, replica, strlen(replica));
                if (replicas || map_find(&hardened->outputs, own) || !is_pad(hardened->pads, name))
                    make_pad(hardened, replica);
            }
        /* Beside replicas that are pads, an input of the pad's name only tells the level. */
        name_id own = names_find(hardened->netlist->names, name, strlen(name));
        if (!replicas || map_find(&hardened->outputs, own)) make_pad(hardened, name);
    }
}

/* One replica that floats and one that drives the wrong value would each be outvoted on its own output. With an output
 * for each state of the pad, both are wrong on the one that should be 1. */
static void add_low_outputs(side *s) {
    netlist *n = s->netlist;
    for (name_id id = 1; id < names_count(s->pads); id++) {
        const char *name = names_text(s->pads, id);
        if (map_find(&s->outputs, name_in(s, PAD_LOW, name))) continue;
        node_id value = n->outputs.at[*map_find(&s->outputs, name_in(s, PAD_VALUE, name))].node;
        node_id enable = n->outputs.at[*map_find(&s->outputs, name_in(s, PAD_ENABLE, name))].node;
        add_output(s, PAD_LOW, name, netlist_and(n, enable, netlist_not(n, value)));
    }
}

static bool has_pads(pool *p, const netlist *n) { return n && names_count(netlist_pads(p, n)) > 1; }

bool pads_align(pool *p, const netlist *source, const netlist *hardened, const contract_options *terms,
                aligned_pair *both) {
    if (!has_pads(p, source) && !has_pads(p, hardened)) return false;
    suffixes given = parse_suffixes(p, terms->replicas);
    side own = side_of(p, hardened), other = source ? side_of(p, source) : (side){0};
    if (source) align(&other, &own, given);
    bool has_replicas = false;
    for (name_id id = 1; id < names_count(own.pads); id++)
        has_replicas |= stems_of(p, names_text(own.pads, id), given).count > 0;
    if (has_replicas)
        vec_push(p, &own.netlist->assumptions,
                 "the replicas of a pad all read one level, even while one of them drives wrongly");
    if (has_replicas || terms->scheme == SCHEME_TTR) {
        add_low_outputs(&own);
        if (source) add_low_outputs(&other);
    }
    *both = (aligned_pair){.source = other.netlist, .hardened = own.netlist};
    return true;
}
