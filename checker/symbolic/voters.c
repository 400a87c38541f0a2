/* Finds voters by cut enumeration: a gate whose function of three nodes is their majority, where the three are equal
 * without faults. */
#include "checker/symbolic/voters.h"

#include "faultsem/problem.h"
#include "logic/aig/cut.h"
#include "netlist/cones.h"

enum { MOST_CUTS = 8, FIRST_LEAF = 0xaa, MAJORITY = 0xe8 };

/* The leaves of each cut have one key, and each is taken with the sign of its key. */
typedef struct {
    cut at[MOST_CUTS + 1];
    unsigned count;
} cut_list;

typedef struct {
    pool *pool, *scratch;
    const netlist *net;
    const uint32_t *keys;
    uint32_t *origins;   /* by node: the node literal that it merely passes on */
    uint32_t *first_cut; /* by node; the next node's is where they end */
    VEC(cut) cuts;
    bool *is_probe;
    uint32_t *readers; /* by origin */
    voter_map map;
} finder;

bool *nodes_exposed(pool *p, const netlist *n) {
    pool *scratch = pool_new(p);
    u32_vec sites = problem_sites(scratch, &(problem){.net = n});
    fanout readers = netlist_fanout(scratch, n);
    bool *exposed = netlist_reached(p, n, &readers, sites.at, sites.count);
    pool_free(scratch);
    return exposed;
}

/* A site that faults enter by is its own origin: three buffers of one input are three pins. */
static uint32_t origin_of(const finder *f, node_id id) {
    const node *v = &f->net->nodes.at[id];
    if (v->kind == NODE_CONSTANT) return id;
    if (!is_gate(v)) return 2 * id;
    uint32_t a = f->origins[v->a], b = f->origins[v->b], neutral = v->kind == NODE_AND, origin = 2 * id;
    if (!is_binary(v))
        origin = a ^ (v->kind == NODE_NOT);
    else if (a <= 1 || b <= 1)
        origin = a == neutral ? b : b == neutral ? a : !neutral;
    return v->site && !f->map.exposed[origin / 2] ? 2 * id : origin;
}

static cut_list cuts_of_operand(const finder *f, node_id operand) {
    uint32_t origin = f->origins[operand];
    node_id id = origin / 2;
    uint8_t invert = origin & 1 ? UINT8_MAX : 0;
    cut_list list = {{{{id}, 1, (uint8_t)((f->keys[id] & 1 ? ~FIRST_LEAF : FIRST_LEAF) ^ invert)}}, 1};
    for (uint32_t i = f->first_cut[id]; i < f->first_cut[id + 1]; i++) {
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every range is empty until there is a cut */
        list.at[list.count] = f->cuts.at[i];
        list.at[list.count++].truth ^= invert;
    }
    return list;
}

static node_id operand_origin(const finder *f, node_id gate, uint32_t side) {
    return f->origins[side ? f->net->nodes.at[gate].b : f->net->nodes.at[gate].a] / 2;
}

static uint32_t pin_number(const voter *v, node_id id) {
    uint32_t pin = 0;
    while (pin < PINS && v->pins[pin] / 2 != id) pin++;
    return pin;
}

/* Lists the gates between the pins and the output. Returns whether any but the output is read from outside. */
static bool list_inner_gates(finder *f, const voter *v, u32_vec *inner) {
    size_t reads_inside = 0, reads = 0;
    vec_push(f->pool, inner, v->out);
    for (size_t i = 0; i < inner->count; i++)
        for (uint32_t side = 0; side < 2; side++) {
            node_id origin = operand_origin(f, inner->at[i], side);
            if (origin == CONSTANT_0 || pin_number(v, origin) < PINS) continue;
            reads_inside++;
            bool known = false;
            vec_each (other, inner) known |= *other == origin;
            if (known) continue;
            vec_push(f->pool, inner, origin);
            reads += f->readers[origin];
        }
    return reads > reads_inside;
}

/* A doubtful voter that leaks is ordinary logic, and is not added. */
static bool add_voter(finder *f, node_id out, const cut *c) {
    voter found = {.out = out};
    for (unsigned pin = 0; pin < PINS; pin++) {
        node_id leaf = c->leaves[pin];
        found.pins[pin] = 2 * leaf + ((f->keys[leaf] & 1) ^ (c->truth != MAJORITY));
        found.doubtful |= f->net->nodes.at[leaf].kind != NODE_CELL && !f->is_probe[leaf];
    }
    u32_vec inner = {0};
    bool is_voter = !(list_inner_gates(f, &found, &inner) && found.doubtful);
    for (size_t i = 0; i < 2 * inner.count && is_voter; i++) {
        uint32_t pin = pin_number(&found, operand_origin(f, inner.at[i / 2], i & 1));
        if (pin < PINS) f->map.entries[2 * inner.at[i / 2] + (i & 1)] = 1 + PINS * (uint32_t)f->map.list.count + pin;
    }
    if (is_voter) vec_push(f->pool, &f->map.list, found);
    pool_release(inner.at);
    return is_voter;
}

/* No cut reaches through a voter. */
static void examine_gate(finder *f, node_id id) {
    const node *v = &f->net->nodes.at[id];
    cut_list left = cuts_of_operand(f, v->a), right = cuts_of_operand(f, v->b);
    for (const cut *x = left.at; x < left.at + left.count; x++)
        for (const cut *y = right.at; y < right.at + right.count; y++) {
            cut both = {0};
            if (f->keys[x->leaves[0]] / 2 != f->keys[y->leaves[0]] / 2 || !cut_merge_leaves(&both, x, y)) continue;
            uint8_t a = cut_truth_over(x, &both), b = cut_truth_over(y, &both);
            both.truth = v->kind == NODE_AND ? a & b : a | b;
            if ((both.truth == MAJORITY || both.truth == (uint8_t)~MAJORITY) && add_voter(f, id, &both)) {
                f->cuts.count = f->first_cut[id];
                return;
            }
            if (f->cuts.count - f->first_cut[id] < MOST_CUTS) vec_push(f->scratch, &f->cuts, both);
        }
}

voter_map voters_find(pool *p, const netlist *n, const uint32_t *keys, const u32_vec *probes) {
    size_t count = n->nodes.count;
    pool *scratch = pool_new(p);
    finder f = {p,
                scratch,
                n,
                keys,
                NEW_ARRAY(scratch, uint32_t, count),
                NEW_ARRAY(scratch, uint32_t, count + 1),
                .is_probe = NEW_ARRAY(scratch, bool, count),
                .readers = NEW_ARRAY(scratch, uint32_t, count),
                .map = {.entries = NEW_ARRAY(p, uint32_t, 2 * count), .exposed = nodes_exposed(p, n)}};
    vec_each (probe, probes) f.is_probe[*probe] = true;
    for (node_id id = 0; id < count; id++) {
        f.origins[id] = origin_of(&f, id);
        for (uint32_t side = 0; side < 2 && is_binary(&n->nodes.at[id]) && f.origins[id] == 2 * id; side++)
            f.readers[operand_origin(&f, id, side)]++;
    }
    vec_each (cell, &n->cells) f.readers[operand_origin(&f, *cell, 0)]++;
    for (node_id id = 0; id < count; id++) {
        const node *v = &n->nodes.at[id];
        if (is_binary(v) && f.map.exposed[id] && f.origins[v->a] > 1 && f.origins[v->b] > 1) examine_gate(&f, id);
        f.first_cut[id + 1] = (uint32_t)f.cuts.count;
    }
    pool_free(scratch);
    return f.map;
}
