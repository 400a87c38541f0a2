/* The terms on which a run begins: resets, the power-up, and the source's unknown values. Trusted. */
#include "faultsem/start_terms.h"

#include <string.h>

#include "base/text.h"
#include "netlist/resets.h"

static u32_vec unknown_cells(pool *p, const netlist *n) {
    u32_vec cells = {0};
    vec_each (cell, &n->cells)
        if (n->powers_up && n->nodes.at[*cell].unknown) vec_push(p, &cells, *cell);
    return cells;
}

static u32_vec unknown_buffers(pool *p, const netlist *n) {
    u32_vec buffers = {0};
    for (node_id id = 0; id < netlist_size(n); id++)
        if (n->nodes.at[id].unknown && n->nodes.at[id].kind == NODE_BUF) vec_push(p, &buffers, id);
    return buffers;
}

/* Long enough for the resets to set all that they can in either circuit, once the open cells have settled. */
static void time_power_up(contract *c, bool settles) {
    uint32_t period = schemes[c->scheme].period, source = c->source->reset_cycles, hardened = c->hardened->reset_cycles;
    c->start.settling = settles;
    c->start.cycles = (settles + (source > hardened ? source : hardened) + period - 1) / period * period;
}

void start_terms_derive(pool *p, contract *c, bool own_source) {
    const netlist *source = c->source;
    start_terms *t = &c->start;
    *t = (start_terms){.unknown = unknown_cells(p, c->hardened), .open = unknown_cells(p, source)};
    for (uint32_t i = 0; i < source->inputs.count; i++) {
        const reset_port *reset = netlist_reset_at(source, source->inputs.at[i]);
        if (reset) vec_push(p, &t->resets, (reset_input){i, reset->level});
    }
    t->again = t->resets.count && !source->reset_once;
    /* Copies that power up differently need a cycle to vote themselves into one state, which the source then takes. */
    if (source->powers_up) time_power_up(c, t->open.count && !own_source);
    if (!own_source) t->dont_cares = unknown_buffers(p, source);
    for (size_t i = 0; own_source && i < t->open.count; i++) {
        uint32_t itself = 2 * t->open.at[i];
        vec_push(p, &c->witness.followers, (follower){t->open.at[i], {itself, itself, itself}});
    }
    size_t chosen = unknown_buffers(p, c->hardened).count;
    if (chosen)
        contract_make_up(
            p, c, pool_printf(p, "each x of the circuit that is struck is 0 (%zu bit%s)", chosen, plural(chosen)));
}

void start_terms_restore(pool *p, const contract *c, netlist *source, netlist *hardened) {
    const start_terms *t = &c->start;
    vec_each (reset, &t->resets) {
        vec_push(p, &source->resets, (reset_port){source->inputs.at[reset->input], reset->level});
        for (size_t i = 0; i < c->feeds.count; i++)
            if (c->feeds.at[i] == reset->input)
                vec_push(p, &hardened->resets, (reset_port){hardened->inputs.at[i], reset->level});
    }
    vec_each (cell, &t->unknown) hardened->nodes.at[*cell].unknown = true;
    vec_each (cell, &t->open) source->nodes.at[*cell].unknown = true;
    vec_each (buffer, &t->dont_cares) source->nodes.at[*buffer].unknown = true;
    netlist *both[] = {source, hardened};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        both[i]->powers_up = t->cycles > 0;
        both[i]->reset_once = !t->again;
        both[i]->reset_cycles = both[i]->resets.count ? resets_simulate(p, both[i]).cycles : 0;
    }
}

static bool same_resets(const start_terms *a, const start_terms *b) {
    for (size_t i = 0; i < a->resets.count && i < b->resets.count; i++)
        if (a->resets.at[i].input != b->resets.at[i].input || a->resets.at[i].level != b->resets.at[i].level)
            return false;
    return a->resets.count == b->resets.count;
}

const char *start_terms_shortfall(pool *p, const start_terms *have, const start_terms *want) {
    if (!same_resets(have, want)) return "its resets are not those of the options";
    if (want->again && !have->again) return "it holds the resets inactive after the power-up";
    if (have->cycles != want->cycles || have->settling > want->settling)
        return pool_printf(p, "its power-up is not the one of %u cycle%s that these circuits need", want->cycles,
                           plural(want->cycles));
    if (!u32_is_subset(&want->unknown, &have->unknown)) return "it gives start values to cells that have none";
    if (!u32_is_subset(&have->open, &want->open))
        return "it lets cells of the source start with any value, although they have one";
    if (!u32_is_subset(&have->dont_cares, &want->dont_cares))
        return "it takes signals of the source for don't-cares that are none";
    return NULL;
}

contract_vec contract_claims(pool *p, const contract *c) {
    contract_vec claims = {0};
    vec_push(p, &claims, *c);
    if (schemes[c->scheme].period == 1 || !c->start.again) return claims;
    vec_push(p, &claims, *c);
    contract *with_faults = &claims.at[0], *with_resets = &claims.at[1];
    with_faults->start.again = false;
    if (c->start.cycles) {
        with_faults->start.unknown = c->hardened->cells;
        with_faults->start.open = c->source->cells;
        time_power_up(with_faults, c->source->cells.count > 0);
    }
    contract_exclude_all(p, with_resets);
    return claims;
}
