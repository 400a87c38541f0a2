/* Matches the clocks of a hardened circuit with those of its source, by port and edge. */
#include "faultsem/clock_match.h"

#include <string.h>

#include "netlist/clocks.h"
#include "netlist/cones.h"

static bool is_replica_of(pool *p, const char *replica, const char *name, const char *replicas) {
    suffixes given = parse_suffixes(p, replicas);
    for (size_t position = strlen(name); position; position = earlier_position(name, position))
        for (unsigned j = 0; j < REPLICAS; j++)
            if (strcmp(replica, pool_printf(p, "%.*s%s%s", (int)position, name, given.at[j], name + position)) == 0)
                return true;
    return false;
}

/* The clock is no node, so nothing else would notice that it differs. A format that names none takes the other's. */
static void compare_lone_clocks(pool *p, contract *c, const char *replicas) {
    const netlist *source = c->source, *hardened = c->hardened;
    const char *own = source->clock, *other = hardened->clock;
    if (own && other && strcmp(own, other) != 0 && !is_replica_of(p, other, own, replicas))
        fail_at(p, NOWHERE, "the source's clock is '%s', but the hardened circuit's is '%s'", own, other);
    if (own && other && source->falling_edge != hardened->falling_edge && source->cells.count && hardened->cells.count)
        fail_at(p, NOWHERE, "the source latches on the %s edge of '%s', but the hardened circuit on the %s edge",
                source->falling_edge ? "falling" : "rising", own, hardened->falling_edge ? "falling" : "rising");
    if (own && !other && hardened->cells.count)
        vec_push(p, &c->assumptions,
                 pool_printf(p, "the hardened circuit names no clock, and latches on the %s edge of %s",
                             source->falling_edge ? "falling" : "rising", own));
    if (own || !other) return;
    const bool *is_read = NULL;
    vec_each (input, &source->inputs) {
        if (strcmp(node_name(source, *input), other) != 0) continue;
        u32_vec roots = {0};
        vec_each (output, &source->outputs) vec_push(p, &roots, output->node);
        is_read = netlist_cone(p, source, roots.at, roots.count) + *input;
    }
    if (is_read && *is_read)
        fail_at(p, NOWHERE, "'%s' is the hardened circuit's clock, but a data input of the source", other);
}

static bool is_same_clock(pool *p, const char *hardened, const char *source, const char *replicas) {
    return strcmp(hardened, source) == 0 || is_replica_of(p, hardened, source, replicas);
}

/* The hardened circuit's clocks get the names that they have in the source. */
static void rename_clocks(pool *p, const netlist *source, netlist *hardened, const char *replicas) {
    bool shares_one = !hardened->domains.count || !source->domains.count;
    vec_each (own, &hardened->domains) {
        const char *name = NULL;
        vec_each (other, &source->domains)
            if (strcmp(own->port, other->port) == 0 || (!name && is_same_clock(p, own->port, other->port, replicas)))
                name = other->port;
        if (name) own->port = name;
        shares_one |= name != NULL;
    }
    const char *first = shares_one ? "" : source->domains.at[0].port;
    if (strchr(first, ':') && strchr(hardened->domains.at[0].port, ':'))
        fail_at(p, NOWHERE,
                "the source has the clock '%s' and the hardened circuit '%s'; a black box that gives a clock must stay "
                "single and keep its name, since nothing says that copies of it tick together",
                first, hardened->domains.at[0].port);
    if (!shares_one)
        fail_at(p, NOWHERE,
                "the source has the clock '%s' and the hardened circuit '%s', and they share none (if one is a copy of "
                "the other, give the suffixes with --replicas)",
                source->domains.at[0].port, hardened->domains.at[0].port);
}

static void add_domains_of(netlist *n, const netlist *other) {
    vec_each (domain, &other->domains) {
        size_t known = n->domains.count;
        if (netlist_domain(n, *domain) > known) netlist_add_idle_domain(n, *domain);
    }
}

bool clocks_align(pool *p, const netlist *source, const netlist *hardened, const char *replicas, aligned_pair *out) {
    if (!source->domains.count && !hardened->domains.count) return false;
    netlist *own = netlist_with_ticks(p, source), *other = netlist_with_ticks(p, hardened);
    const netlist *unclocked = own->domains.count ? other : own;
    if (!unclocked->domains.count && unclocked->cells.count)
        fail_at(p, NOWHERE, "the %s names no clock, but the other circuit has several",
                unclocked == own ? "source" : "hardened circuit");
    rename_clocks(p, own, other, replicas);
    add_domains_of(own, other);
    add_domains_of(other, own);
    *out = (aligned_pair){own, other};
    return true;
}

void clocks_match(pool *p, contract *c, const char *replicas) {
    aligned_pair both;
    if (clocks_align(p, c->source, c->hardened, replicas, &both)) {
        c->source = both.source;
        c->hardened = both.hardened;
    } else {
        compare_lone_clocks(p, c, replicas);
    }
}

void clocks_feed(pool *p, contract *c) {
    const netlist *source = c->source, *hardened = c->hardened;
    for (size_t i = 0; i < hardened->inputs.count; i++) {
        const node *own = &hardened->nodes.at[hardened->inputs.at[i]];
        for (uint32_t j = 0; is_tick(own) && j < source->inputs.count; j++) {
            const node *other = &source->nodes.at[source->inputs.at[j]];
            if (is_tick(other) && strcmp(domain_name(p, hardened->domains.at[own->domain - 1]),
                                         domain_name(p, source->domains.at[other->domain - 1])) == 0)
                c->feeds.at[i] = j;
        }
    }
}

void clocks_enter(pool *p, contract *c) {
    const netlist *n = c->hardened;
    c->ticks = netlist_ticks(p, n);
    if (schemes[c->scheme].period > 1)
        netlist_require_one_clock(p, n, pool_printf(p, "--%s", schemes[c->scheme].name), WHY_ONE_CLOCK);
    if (c->ticks.count) {
        vec_push(p, &c->assumptions, "all copies of a flip-flop sample a crossing alike, and none is metastable");
        if (n->resets.count) vec_push(p, &c->assumptions, "every clock ticks in each cycle of the power-up");
    }
    bool misses_edges = c->faults.model == FAULT_SEU ? n->gated_cells || n->divided_cells
                                                     : c->faults.model == FAULT_FLIP && n->divided_cells;
    if (misses_edges)
        fail_at(p, NOWHERE,
                "--model %s cannot say the clock edges that an upset of a %s makes; use --model set, which covers it",
                fault_kind_names[c->faults.model], n->divided_cells ? "divider" : "clock gate");
}

/* The inverse of domain_name. */
static clock_domain domain_of_tick(pool *p, const char *name) {
    const char *edge = strrchr(name, '.');
    if (!edge) return (clock_domain){.port = name};
    return (clock_domain){.port = pool_printf(p, "%.*s", (int)(edge - name), name), .falling = edge[1] == 'f'};
}

void clocks_restore(pool *p, const contract *c, netlist *source, netlist *hardened) {
    for (size_t i = 0, passed = 0; i < c->feeds.count && passed < c->ticks.count; i++) {
        node_id tick = hardened->inputs.at[i];
        if (tick != c->ticks.at[passed]) continue;
        passed++;
        node_id fed_by = c->feeds.at[i] < source->inputs.count ? source->inputs.at[c->feeds.at[i]] : NO_NODE;
        clock_domain domain =
            domain_of_tick(p, fed_by == NO_NODE ? node_name(hardened, tick) : node_name(source, fed_by));
        hardened->nodes.at[tick].domain = netlist_domain(hardened, domain);
        if (fed_by != NO_NODE) source->nodes.at[fed_by].domain = netlist_domain(source, domain);
    }
}
