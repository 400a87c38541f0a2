/* Says in gates what a fault on a clock does. Trusted.
 *
 * A spurious edge may come at any time, also while the logic has not settled, so a flip-flop may take any value from
 * it. Its readers see that for the rest of the cycle, and may not have settled at the true edge either. A missed edge
 * leaves it wrong from the end of the cycle. One site for each port stands for all of that: a buffer of 0, whose glitch
 * reaches both the output and the input of every flip-flop on the port, whether or not its domain ticks. */
#include "faultsem/clock_faults.h"

#include <string.h>

#include "base/text.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"

typedef struct {
    pool *pool, *scratch;
    const netlist *old;
    suffixes replicas;
    name_table *ports; /* a site's number is that of its port */
    uint32_t *site_of; /* for each old node, from 1 */
    netlist *net;
} builder;

bool clock_is_struck(const clock_site *site, struck_clocks which) {
    return !site->is_from_macro && (site->is_replica ? which != STRIKE_NO_CLOCK : which == STRIKE_CLOCK_PORTS);
}

bool has_clock_sites(const netlist *n) {
    vec_each (v, &n->nodes)
        if (v->site && v->kind == NODE_BUF && glob_matches("*" CLOCK_SITE_SUFFIX, names_text(n->names, v->name)))
            return true;
    return false;
}

/* A clock is known by the name of one of its replicas. */
static const char *port_of_cell(const builder *b, const node *cell) {
    const char *clock = cell->domain ? b->old->domains.at[cell->domain - 1].port : b->old->clock;
    if (!clock || cell->off_clock) return NULL;
    replica_name_parts parts = replica_split(b->scratch, clock, b->replicas);
    if (!cell->replica || !parts.stem) return clock;
    return with_suffix(b->scratch, parts.stem, parts.position, b->replicas.at[cell->replica - 1]);
}

static void find_ports(builder *b) {
    for (node_id id = 0; id < netlist_size(b->old); id++) {
        const node *v = &b->old->nodes.at[id];
        const char *port_name = v->kind == NODE_CELL ? port_of_cell(b, v)
                                : v->clock_level     ? node_name(b->old, id)
                                                     : NULL;
        if (port_name) b->site_of[id] = names_add(b->ports, port_name);
    }
}

/* A port that clocks nothing but RAM or DSP blocks is a plain input of the netlist. */
static void find_ports_of_macros(builder *b) {
    const netlist *old = b->old;
    if (!macro_count(old)) return;
    const node_id *at = macro_port_nodes(b->scratch, old);
    vec_each (m, &old->macros->cut)
        vec_each (pin, &m->pins) {
            if (!pin->is_clock || pin->is_output) continue;
            node_id root = at[pin->port];
            while (is_gate(&old->nodes.at[root]) && !is_binary(&old->nodes.at[root])) root = old->nodes.at[root].a;
            if (old->nodes.at[root].kind == NODE_INPUT) b->site_of[root] = names_add(b->ports, node_name(old, root));
        }
}

static bool are_replicas(const builder *b, const char *stem, const char *own, const char *other) {
    const char *other_stem = replica_split(b->scratch, other, b->replicas).stem;
    return other_stem && strcmp(stem, other_stem) == 0 && strcmp(own, other) != 0;
}

/* Even if the other replicas clock nothing. */
static bool is_replica(const builder *b, const char *name) {
    const char *stem = replica_split(b->scratch, name, b->replicas).stem;
    if (!stem) return false;
    for (name_id other = 1; other < names_count(b->ports); other++)
        if (are_replicas(b, stem, name, names_text(b->ports, other))) return true;
    vec_each (input, &b->old->inputs)
        if (are_replicas(b, stem, name, node_name(b->old, *input))) return true;
    return false;
}

/* Returns whether one of them is to be struck. */
static bool list_sites(builder *b, struck_clocks which) {
    bool any = false;
    for (name_id id = 1; id < names_count(b->ports); id++) {
        const char *name = pool_printf(b->pool, "%s", names_text(b->ports, id));
        vec_push(b->pool, &b->net->clock_sites,
                 (clock_site){pool_printf(b->pool, "%s" CLOCK_SITE_SUFFIX, name), name, is_replica(b, name),
                              is_macro_output(b->old, name)});
        any |= clock_is_struck(&vec_last(&b->net->clock_sites), which);
    }
    return any;
}

/* The value, unless the site of the old node has a glitch. Each site is followed by its inverse. */
static node_id disturbed(const builder *b, node_id old, node_id value) {
    if (!b->site_of[old]) return value;
    netlist *n = b->net;
    node_id site = 2 * b->site_of[old], result = netlist_or(n, netlist_and(n, value, site + 1), site);
    n->nodes.at[result].block = n->nodes.at[result - 1].block = b->old->nodes.at[old].block;
    return result;
}

static void add_sites(const builder *b) {
    netlist *n = b->net;
    if (has_clock_sites(b->old))
        fail_at(b->pool, (place){.file = n->file},
                "a name that ends in '" CLOCK_SITE_SUFFIX "' is kept for a clock's site");
    vec_each (site, &n->clock_sites)
        netlist_not(n, netlist_add(n, (node){.kind = NODE_BUF, .name = names_add(n->names, site->name), .site = true}));
}

static void copy_circuit(const builder *b) {
    const netlist *old = b->old;
    netlist *n = b->net;
    node_id *image = NEW_ARRAY(b->scratch, node_id, old->nodes.count),
            *seen = NEW_ARRAY(b->scratch, node_id, old->nodes.count);
    seen[CONSTANT_1] = CONSTANT_1;
    for (node_id id = CONSTANT_1 + 1; id < netlist_size(old); id++) {
        node v = old->nodes.at[id];
        if (is_gate(&v)) v.a = seen[v.a], v.b = seen[v.b];
        seen[id] = disturbed(b, id, image[id] = netlist_add(n, v));
    }
    vec_each (cell, &old->cells) netlist_latch(n, image[*cell], disturbed(b, *cell, seen[old->nodes.at[*cell].a]));
    vec_each (output, &old->outputs) netlist_output(n, output->name, seen[output->node]);
    vec_each (reset, &old->resets) vec_push(b->pool, &n->resets, (reset_port){image[reset->node], reset->level});
    vec_each (c, &old->controls)
        vec_push(b->pool, &n->controls,
                 (cell_control){image[c->cell], seen[c->node], seen[c->value], c->level, c->synchronous});
}

netlist *clocks_with_sites(pool *p, netlist *n, const netlist *source, struck_clocks which, const char *replicas) {
    if (which == STRIKE_NO_CLOCK || n->clock_sites.count) return n;
    /* A spurious edge does not wait for a tick, so the ticks come first. */
    const netlist *old = source && source->domains.count && n->clock ? netlist_with_ticks(p, n) : n;
    pool *scratch = pool_new(p);
    builder b = {p,
                 scratch,
                 old,
                 parse_suffixes(scratch, replicas),
                 names_new(scratch),
                 NEW_ARRAY(scratch, uint32_t, old->nodes.count),
                 netlist_like(p, old)};
    find_ports(&b);
    find_ports_of_macros(&b);
    bool is_struck = list_sites(&b, which);
    if (is_struck) {
        add_sites(&b);
        copy_circuit(&b);
    }
    pool_free(scratch);
    return is_struck ? b.net : n;
}
