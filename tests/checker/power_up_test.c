#include <string.h>

#include "base/file.h"
#include "base/hash.h"
#include "base/random.h"
#include "checker/masking.h"
#include "netlist/resets.h"
#include "tests/support/testing.h"
#include "transforms/transforms.h"

/* The oracle follows the hardened circuit with and without faults, beside the set of all states that the source may be
 * in and still have given what was delivered. It has no monitor and no witness. */
enum { CELLS = 2, SOURCE_STATES = 1 << CELLS, MOST_TEST_NODES = 256 };

typedef struct {
    uint8_t cycle, waits, clean, struck, possible;
} world;

typedef struct {
    unsigned next;
    bool output;
} outcome;

/* Input 0 of the source is the reset. `feeds` is NULL for the source. */
static outcome evaluate(const netlist *n, const uint32_t *feeds, unsigned state, unsigned inputs, bool x,
                        node_id flipped) {
    bool values[MOST_TEST_NODES] = {false, true};
    unsigned input = 0, cell = 0, votes = 0;
    for (node_id id = 2; id < netlist_size(n); id++) {
        const node *v = &n->nodes.at[id];
        switch (v->kind) {
        case NODE_INPUT: values[id] = inputs >> (feeds ? feeds[input] : input) & 1, input++; break;
        case NODE_CELL: values[id] = state >> cell++ & 1; break;
        case NODE_BUF: values[id] = v->unknown ? x : values[v->a]; break;
        case NODE_NOT: values[id] = !values[v->a]; break;
        case NODE_AND: values[id] = values[v->a] && values[v->b]; break;
        default: values[id] = values[v->a] || values[v->b];
        }
        values[id] ^= id == flipped;
    }
    outcome o = {0};
    for (size_t i = 0; i < n->cells.count; i++) o.next |= (unsigned)values[n->nodes.at[n->cells.at[i]].a] << i;
    vec_each (output, &n->outputs) votes += values[output->node];
    o.output = 2 * votes > n->outputs.count;
    return o;
}

static unsigned cell_bits(const netlist *n, bool of_unknown) {
    unsigned bits = 0;
    for (size_t i = 0; i < n->cells.count; i++) {
        const node *v = &n->nodes.at[n->cells.at[i]];
        bits |= (unsigned)(of_unknown ? v->unknown : v->start && !v->unknown) << i;
    }
    return bits;
}

static uint8_t with_any(unsigned state, unsigned open) {
    unsigned set = 0;
    for (unsigned other = 0; other < SOURCE_STATES; other++) set |= (unsigned)!((other ^ state) & ~open) << other;
    return (uint8_t)set;
}

static uint8_t source_successors(const contract *c, world w, unsigned inputs, bool delivered) {
    unsigned open = w.cycle < c->start.settling ? cell_bits(c->source, true) : 0;
    uint8_t set = 0;
    for (unsigned choice = 0; choice < 2 * SOURCE_STATES; choice++) {
        outcome o = evaluate(c->source, NULL, choice / 2, inputs, choice & 1, NO_NODE);
        if (w.possible >> choice / 2 & 1 && (w.cycle < c->start.cycles || o.output == delivered))
            set |= with_any(o.next, open);
    }
    return set;
}

static bool is_masked(pool *p, const contract *c) {
    const netlist *n = c->hardened;
    VEC(world) worlds = {0};
    hash_map seen = {.pool = p};
    uint8_t possible = with_any(cell_bits(c->source, false), cell_bits(c->source, true));
    for (uint8_t state = 0; state < 1 << n->cells.count; state++)
        if (!((state ^ cell_bits(n, false)) & ~cell_bits(n, true)))
            vec_push(p, &worlds, (world){0, 0, state, state, possible});
    for (size_t done = 0; done < worlds.count; done++) {
        world w = worlds.at[done];
        bool powering = w.cycle < c->start.cycles;
        for (unsigned inputs = 0; inputs < 4; inputs++) {
            if (powering ? !(inputs & 1) : inputs & 1 && c->source->reset_once) continue;
            outcome clean = evaluate(n, c->feeds.at, w.clean, inputs, false, NO_NODE);
            possible = source_successors(c, w, inputs, clean.output);
            for (node_id site = 0; site < (powering || w.waits ? 1 : netlist_size(n)); site++) {
                if (site && !n->nodes.at[site].site) continue;
                outcome struck = evaluate(n, c->feeds.at, w.struck, inputs, false, site ? site : NO_NODE);
                if (!possible || struck.output != clean.output) return false;
                world next = {w.cycle + powering, site != 0, (uint8_t)clean.next, (uint8_t)struck.next, possible};
                if (!(*map_at(&seen, hash_bytes(&next, sizeof next), 0))++) vec_push(p, &worlds, next);
            }
        }
    }
    return true;
}

static node_id named_gate(netlist *n, node_kind kind, node_id a, node_id b) {
    name_id name = names_add(n->names, pool_printf(n->pool, "g%u", netlist_size(n)));
    return netlist_add(n, (node){.kind = kind, .a = a, .b = b, .name = name, .site = true});
}

static netlist *random_source(pool *p, rng *r) {
    netlist *n = netlist_new(p, "source");
    node_id reset = netlist_input(n, names_add(n->names, "rst"));
    netlist_input(n, names_add(n->names, "d"));
    for (unsigned i = 0; i < CELLS; i++) {
        bool unknown = random_below(r, 4);
        node_id cell = netlist_cell(n, names_add(n->names, i ? "b" : "a"), !unknown && random_below(r, 2));
        n->nodes.at[cell].unknown = unknown;
    }
    if (random_below(r, 2)) netlist_add(n, (node){.kind = NODE_BUF, .a = CONSTANT_0, .unknown = true});
    for (unsigned i = 0; i < 5; i++) {
        node_id a = reset + 1 + random_below(r, netlist_size(n) - reset - 1),
                b = reset + 1 + random_below(r, netlist_size(n) - reset - 1);
        named_gate(n, NODE_NOT + random_below(r, 3), a, b);
    }
    node_id last = netlist_size(n) - 1;
    vec_each (cell, &n->cells) {
        node_id next = last - random_below(r, 5);
        netlist_latch(n, *cell, random_below(r, 2) ? named_gate(n, NODE_OR, reset, next) : next);
    }
    netlist_output(
        n, names_add(n->names, "y"),
        named_gate(n, NODE_AND + random_below(r, 2), n->cells.at[0], random_below(r, 2) ? n->cells.at[1] : last));
    vec_push(p, &n->resets, (reset_port){reset, true});
    n->powers_up = true;
    n->reset_once = random_below(r, 4) == 0;
    n->reset_cycles = resets_simulate(p, n).cycles;
    return n;
}

/* The hardened circuit may come from a changed source, so that all its copies agree and only the source differs. */
static netlist *random_hardened(pool *p, rng *r, const netlist *source) {
    netlist *changed = netlist_copy(p, source);
    vec_each (v, &changed->nodes) {
        if (v->kind == NODE_BUF) *v = (node){.kind = NODE_BUF, .a = random_below(r, 6), .b = 0};
        if (v->kind == NODE_BUF) v->b = v->a;
        if (v->kind == NODE_OR && v->a == source->resets.at[0].node && random_below(r, 4) == 0) v->a = v->b;
    }
    netlist *n = netlist_copy(p, harden_netlist(p, changed, SCHEME_TMR));
    for (unsigned blows = random_below(r, 3); blows; blows--) {
        node *v = &n->nodes.at[random_below(r, netlist_size(n))];
        if (is_binary(v)) v->a = v->b;
        if (v->kind == NODE_CELL) v->unknown = !v->unknown, v->start = false;
    }
    return n;
}

POOL_TEST(power_up, verdicts_agree_with_a_search_over_all_runs_of_the_source) {
    unsigned seeds = seed_count(150), seen[VERDICT_COUNT] = {0}, with_witness = 0;
    EACH_IN_POOL (seed, seeds, own) {
        rng r = {.seed = seed};
        netlist *source = random_source(own, &r);
        masking_request request = {.files.options.exact = true,
                                   .circuits = {source, random_hardened(own, &r, source)},
                                   .terms = {.scheme = SCHEME_TMR, .faults = {.model = FAULT_FLIP, .k = 2}},
                                   .options.budget = BUDGET_GLANCE,
                                   .certificate = pool_printf(own, "%s/cert", file_scratch_folder(own))};
        cr_assert_lt(netlist_size(request.circuits.hardened), MOST_TEST_NODES);
        masking_result result = masking_check(own, &request);
        verdict wanted = is_masked(own, &result.main.contract) ? VERDICT_MASKED : VERDICT_NOT_MASKED;
        cr_assert(result.answer == wanted || result.answer == VERDICT_UNDECIDED, "seed %u: %s, but the search says %s",
                  seed, verdict_names[result.answer], verdict_names[wanted]);
        seen[result.answer]++;
        with_witness += result.answer == VERDICT_MASKED && result.main.contract.witness.resolved;
    }
    cr_assert(seen[VERDICT_MASKED] > seeds / 4 && seen[VERDICT_NOT_MASKED] > seeds / 8 &&
                  seen[VERDICT_UNDECIDED] < seeds / 8 && with_witness,
              "%u masked, %u not, %u undecided, %u with a resolved source", seen[VERDICT_MASKED],
              seen[VERDICT_NOT_MASKED], seen[VERDICT_UNDECIDED], with_witness);
}
