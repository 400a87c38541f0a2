/* Clock domains: adding their ticks to a netlist, and taking them away again. */
#include "netlist/clocks.h"

#include <string.h>

#include "netlist/hold.h"
#include "netlist/macros.h"

u32_vec netlist_ticks(pool *p, const netlist *n) {
    u32_vec ticks = {0};
    vec_each (input, &n->inputs)
        if (is_tick(&n->nodes.at[*input])) vec_push(p, &ticks, *input);
    return ticks;
}

const char *domain_name(pool *p, clock_domain domain) {
    return pool_printf(p, "%s.%s", domain.port, domain.falling ? "fall" : "rise");
}

uint16_t netlist_domain(netlist *n, clock_domain domain) {
    for (size_t i = 0; i < n->domains.count; i++)
        if (n->domains.at[i].falling == domain.falling && strcmp(n->domains.at[i].port, domain.port) == 0)
            return (uint16_t)(i + 1);
    if (n->domains.count == MOST_DOMAINS)
        fail_at(n->pool, (place){.file = n->file}, "too many clocks: the limit is %d domains", MOST_DOMAINS);
    vec_push(n->pool, &n->domains, domain);
    return (uint16_t)n->domains.count;
}

domain_vec netlist_clocks(pool *p, const netlist *n) {
    domain_vec one = {0};
    if (n->clock) vec_push(p, &one, (clock_domain){.port = n->clock, .falling = n->falling_edge});
    return n->clock ? one : n->domains;
}

bool netlist_reads_clock(const netlist *n) {
    vec_each (input, &n->inputs)
        if (n->nodes.at[*input].clock_level) return true;
    return false;
}

bool cell_takes_falling_edge(const netlist *n, node_id cell) {
    return n->domains.count ? n->domains.at[n->nodes.at[cell].domain - 1].falling : n->falling_edge;
}

node_id cell_clock_wire(const netlist *n, node_id cell) {
    return n->domains.count ? n->domains.at[n->nodes.at[cell].domain - 1].wire : NO_NODE;
}

node_id netlist_under_controls(netlist *n, node_id cell, node_id value, bool only_asynchronous) {
    control_vec own = netlist_controls_of(n, cell);
    node_id first = netlist_size(n);
    for (size_t i = own.count; i-- > 0;) {
        const cell_control *c = &own.at[i];
        if (c->synchronous && only_asynchronous) continue;
        if (c->value > CONSTANT_1) {
            value = c->level ? netlist_mux(n, c->node, value, c->value) : netlist_mux(n, c->node, c->value, value);
        } else {
            node_id literal = c->level == c->value ? c->node : netlist_not(n, c->node);
            value = c->value ? netlist_or(n, literal, value) : netlist_and(n, literal, value);
        }
    }
    for (node_id id = first; id < netlist_size(n); id++) n->nodes.at[id].block = n->nodes.at[cell].block;
    return value;
}

static bool has_node_named(const netlist *n, const char *name) {
    name_id id = names_find(n->names, name, strlen(name));
    for (node_id other = 0; id && other < netlist_size(n); other++)
        if (n->nodes.at[other].name == id) return true;
    return false;
}

static node_id add_tick(netlist *n, uint16_t domain) {
    const char *name = domain_name(n->pool, n->domains.at[domain - 1]);
    while (has_node_named(n, name)) name = pool_printf(n->pool, "%s_", name);
    return netlist_add(n, (node){.kind = NODE_INPUT, .name = names_add(n->names, name), .domain = domain});
}

void netlist_add_ticks(netlist *n, const node_id *idle) {
    node_id first_tick = netlist_size(n);
    for (size_t i = 0; i < n->domains.count; i++) add_tick(n, (uint16_t)(i + 1));
    for (size_t i = 0; i < n->cells.count; i++) {
        node_id cell = n->cells.at[i], first = netlist_size(n);
        const node v = n->nodes.at[cell];
        if (!v.domain) continue;
        node_id kept = idle ? idle[i] : netlist_under_controls(n, cell, cell, true);
        netlist_latch(n, cell, netlist_mux(n, first_tick + v.domain - 1, kept, v.a));
        for (node_id id = first; id < netlist_size(n); id++) n->nodes.at[id].block = v.block;
    }
}

void netlist_add_idle_domain(netlist *n, clock_domain domain) { add_tick(n, netlist_domain(n, domain)); }

static void make_clock_a_domain(netlist *n) {
    uint16_t domain = netlist_domain(n, (clock_domain){.port = n->clock, .falling = n->falling_edge});
    vec_each (cell, &n->cells) n->nodes.at[*cell].domain = domain;
    n->clock = NULL;
    n->falling_edge = false;
}

netlist *netlist_with_ticks(pool *p, const netlist *original) {
    netlist *n = netlist_copy(p, original);
    if (!n->clock) return n;
    make_clock_a_domain(n);
    netlist_add_ticks(n, NULL);
    return n;
}

netlist *netlist_without_ticks(pool *p, const netlist *n) {
    if (!n->domains.count) return netlist_copy(p, n);
    fixed_vec ticks = {0};
    bool *live = NEW_ARRAY(p, bool, n->nodes.count);
    for (node_id id = 0; id < netlist_size(n); id++) {
        live[id] = !is_tick(&n->nodes.at[id]);
        if (!live[id]) vec_push(p, &ticks, (fixed_node){id, true});
    }
    netlist *bare = netlist_hold(p, n, ticks, live, (hold_options){0});
    pool_release(live);
    return bare;
}

static node_id wire_of(netlist *n, const char *clock) {
    name_id name = names_add(n->names, clock);
    vec_each (input, &n->inputs)
        if (n->nodes.at[*input].name == name) return *input;
    return netlist_input(n, name);
}

netlist *netlist_wire_clocks(netlist *n) {
    if (n->clock && (netlist_reads_clock(n) || macro_count(n))) make_clock_a_domain(n);
    vec_each (domain, &n->domains) domain->wire = wire_of(n, domain->port);
    return n;
}

void netlist_require_one_clock(pool *p, const netlist *n, const char *needs, const char *why) {
    if (n->domains.count < 2) return;
    fail_at(p, (place){.file = n->file},
            "%s needs one clock and one edge, since %s, but there are %s and %s; take each domain as its own --top",
            needs, why, domain_name(p, n->domains.at[0]), domain_name(p, n->domains.at[1]));
}

void netlist_refuse_true_latches(pool *p, const netlist *n, const char *action) {
    vec_each (cell, &n->cells)
        if (n->nodes.at[*cell].true_latch)
            fail_at(p, (place){.file = n->file},
                    "cannot %s the latch '%s', since no flip-flop can take its place: its enable is a clock, or does "
                    "not follow one clock",
                    action, node_name(n, *cell));
}

crossing_vec netlist_crossings(pool *p, const netlist *n) {
    crossing_vec found = {0};
    bool *reached = NEW_ARRAY(p, bool, n->nodes.count);
    uint32_t *domains = NEW_ARRAY(p, uint32_t, n->nodes.count);
    u32_vec cells = {0};
    u32_append(p, &cells, n->cells.at, n->cells.count);
    vec_each (cell, &cells) domains[*cell] = n->nodes.at[*cell].domain;
    u32_sort_by(&cells, domains);
    for (uint16_t from = 1; from <= n->domains.count; from++) {
        for (node_id id = 0; id < netlist_size(n); id++) {
            const node *v = &n->nodes.at[id];
            reached[id] = is_gate(v) ? reached[v->a] || reached[v->b] : domains[id] == from;
        }
        vec_each (cell, &cells)
            if (domains[*cell] && domains[*cell] != from && reached[n->nodes.at[*cell].a])
                vec_push(p, &found, (crossing){from, *cell});
    }
    pool_release(reached);
    pool_release(domains);
    return found;
}
