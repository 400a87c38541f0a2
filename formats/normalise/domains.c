/* Names the clock of a circuit, or else its domains. Ports that are replicas of one another are one clock. */
#include <string.h>

#include "formats/normalise/tracer.h"

/* The name without its replica's suffix; NULL if it has none. */
static const char *stem_of(const normaliser *s, const char *name) {
    for (size_t end = strlen(name); end; end = earlier_position(name, end))
        for (unsigned j = 0; j < REPLICAS; j++) {
            size_t length = strlen(s->suffixes.at[j]);
            if (end > length && strncmp(name + end - length, s->suffixes.at[j], length) == 0)
                return pool_printf(s->scratch, "%.*s%s", (int)(end - length), name, name + end);
        }
    return NULL;
}

/* The name of the first port that is the same clock. */
static const char *clock_name(normaliser *s, u32_vec *ports, node_id own) {
    bool is_new = true;
    vec_each (known, ports) is_new &= *known != own;
    if (is_new) vec_push(s->scratch, ports, own);
    const char *name = node_name(s->draft, own), *stem = stem_of(s, name);
    for (const node_id *known = ports->at; stem && *known != own; known++) {
        const char *first = node_name(s->draft, *known), *other = stem_of(s, first);
        if (!other || strcmp(stem, other) != 0) continue;
        if (is_new) assume(s, "%s and %s are the same clock", first, name);
        return first;
    }
    return name;
}

void name_clocks(tracer *t) {
    normaliser *s = t->normaliser;
    netlist *n = t->draft;
    u32_vec ports = {0};
    hash_map numbers = {.pool = s->scratch};
    for (size_t i = 0; i < n->cells.count; i++) {
        const clock_edge *edge = &t->cells[i].edge;
        if (!edge->port) continue;
        uint32_t *number = map_at(&numbers, 2 * edge->port + edge->falling, 0);
        if (!*number)
            *number =
                netlist_domain(n, (clock_domain){.port = clock_name(s, &ports, edge->port), .falling = edge->falling});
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
