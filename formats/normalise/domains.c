/* Names the clock of a circuit, or else its domains. Ports that are replicas of one another are one clock. */
#include <string.h>

#include "formats/normalise/tracer.h"

static const char *stem_of(const normaliser *s, const char *name) {
    return replica_split(s->scratch, name, s->suffixes).stem;
}

bool is_same_clock(const tracer *t, node_id one, node_id other) {
    if (one == other) return true;
    const char *own = stem_of(t->normaliser, node_name(t->draft, one)),
               *stem = stem_of(t->normaliser, node_name(t->draft, other));
    return own && stem && strcmp(own, stem) == 0;
}

/* The name of the first port that is the same clock. */
static const char *clock_name(const tracer *t, u32_vec *ports, node_id own) {
    normaliser *s = t->normaliser;
    bool is_new = true;
    vec_each (known, ports) is_new &= *known != own;
    if (is_new) vec_push(s->scratch, ports, own);
    const node_id *first = ports->at;
    while (!is_same_clock(t, *first, own)) first++;
    if (is_new && *first != own)
        assume(s, "%s and %s are the same clock", node_name(s->draft, *first), node_name(s->draft, own));
    return node_name(s->draft, *first);
}

/* A fault strikes one port of a clock, so each cell must tell its own. */
static void note_ports(const tracer *t) {
    const normaliser *s = t->normaliser;
    netlist *n = t->draft;
    for (size_t i = 0; i < n->cells.count && !s->options->as_version_1; i++) {
        node *cell = &n->nodes.at[n->cells.at[i]];
        cell->off_clock = s->notes->cells.at[i].is_latch && !t->cells[i].is_being_traced;
        replica_name_parts parts = replica_split(s->scratch, node_name(n, t->cells[i].edge.port), s->suffixes);
        if (parts.stem) cell->replica = (parts.replica + 1) & 3U;
    }
}

void name_clocks(tracer *t) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    note_ports(t);
    u32_vec ports = {0};
    hash_map numbers = {.pool = s->scratch};
    for (size_t i = 0; i < n->cells.count; i++) {
        const clock_edge *edge = &t->cells[i].edge;
        if (!edge->port) continue;
        uint32_t *number = map_at(&numbers, 2 * edge->port + edge->falling, 0);
        if (!*number)
            *number =
                netlist_domain(n, (clock_domain){.port = clock_name(t, &ports, edge->port), .falling = edge->falling});
        n->nodes.at[n->cells.at[i]].domain = (uint16_t)*number;
    }
    if (n->domains.count > 1) {
        vec_each (cell, &n->cells)
            if (s->live[*cell] && note_of(t, *cell)->clock == NO_NODE)
                fail_at(s->scratch, note_of(t, *cell)->where, "'%s' names no clock, but the circuit has several",
                        node_name(n, *cell));
        return;
    }
    if (s->notes->clocks.count) n->clock = node_name(n, s->notes->clocks.at[0]);
    if (!n->domains.count) return;
    n->clock = n->domains.at[0].port;
    n->falling_edge = n->domains.at[0].falling;
    n->domains.count = 0;
    vec_each (cell, &n->cells) n->nodes.at[*cell].domain = 0;
}
