/* Technology mapping by cuts and area flow, onto the operations of exhaustive evaluation. */
#include "logic/exhaustive/mapping.h"

#include <math.h>
#include <string.h>

#include "logic/aig/cut.h"

enum { MOST_CUTS = 8, ROUNDS = 4, TRUTHS = 256, POLL_INTERVAL = 1 << 14 };

static const uint8_t pin_truths[SHAPE_PINS] = {0xaa, 0xcc, 0xf0};

typedef struct {
    cut cuts[MOST_CUTS]; /* the vertex itself, then its two operands, then others */
    uint8_t count, best;
    uint32_t readers;
    float flow, expected_readers;
} choices;

typedef struct {
    bool exists, inverted;
    uint8_t opcode, leaf_of[SHAPE_PINS];
} match;

typedef struct {
    const aig *aig;
    choices *all;
    uint32_t *position; /* of each vertex in `all` */
    match matches[TRUTHS];
} mapper;

static choices *choices_of(const mapper *m, uint32_t id) { return &m->all[m->position[id]]; }

static uint8_t shape_truth(unsigned opcode, const uint8_t *leaf_of) {
    unsigned a = pin_truths[leaf_of[0]] ^ -(opcode & 1), b = pin_truths[leaf_of[1]] ^ -(opcode >> 1 & 1);
    unsigned c = pin_truths[leaf_of[2]] ^ -(opcode >> 2 & 1);
#define TRUTH(shape, formula) [shape] = (uint8_t)(formula),
    return (uint8_t[]){SHAPES(TRUTH)}[opcode / INVERSIONS];
}

static void list_matches(mapper *m) {
    static const uint8_t orders[][SHAPE_PINS] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    for (unsigned opcode = 0; opcode < SHAPE_COUNT * INVERSIONS; opcode++)
        for (size_t i = 0; i < COUNT_OF(orders); i++)
            for (unsigned inverted = 0; inverted < 2; inverted++) {
                match *found = &m->matches[(uint8_t)(shape_truth(opcode, orders[i]) ^ -inverted)];
                if (!found->exists)
                    *found = (match){true, inverted, (uint8_t)opcode, {orders[i][0], orders[i][1], orders[i][2]}};
            }
}

static bool has_cut(const choices *own, const cut *wanted) {
    for (unsigned i = 0; i < own->count; i++)
        if (memcmp(own->cuts[i].leaves, wanted->leaves, sizeof wanted->leaves) == 0) return true;
    return false;
}

static void list_cuts(mapper *m, uint32_t id) {
    const vertex *v = &m->aig->vertices.at[id];
    choices *own = choices_of(m, id);
    own->cuts[own->count++] = (cut){{id}, 1, pin_truths[0]};
    if (!is_and(v)) return;
    choices *left = choices_of(m, v->left / 2), *right = choices_of(m, v->right / 2);
    left->expected_readers++;
    right->expected_readers++;
    for (const cut *a = left->cuts; a < left->cuts + left->count; a++)
        for (const cut *b = right->cuts; b < right->cuts + right->count && own->count < MOST_CUTS; b++) {
            cut merged = {0};
            if (!cut_merge_leaves(&merged, a, b) || has_cut(own, &merged)) continue;
            merged.truth = (uint8_t)((cut_truth_over(a, &merged) ^ -(v->left & 1)) &
                                     (cut_truth_over(b, &merged) ^ -(v->right & 1)));
            own->cuts[own->count++] = merged;
        }
}

static void choose_cut(mapper *m, choices *own) {
    own->flow = INFINITY;
    own->best = 1;
    for (uint8_t i = 1; i < own->count; i++) {
        if (!m->matches[own->cuts[i].truth].exists) continue;
        float flow = 1;
        for (unsigned j = 0; j < own->cuts[i].count; j++) {
            const choices *leaf = choices_of(m, own->cuts[i].leaves[j]);
            flow += leaf->flow / fmaxf(1, leaf->expected_readers);
        }
        if (flow < own->flow) own->flow = flow, own->best = i;
    }
}

static void count_readers(mapper *m, const cone *c, const literal *roots, size_t count) {
    vec_each (id, &c->gates) choices_of(m, *id)->readers = 0;
    for (size_t i = 0; i < count; i++) choices_of(m, roots[i] / 2)->readers++;
    for (size_t i = c->gates.count; i-- > 0;) {
        choices *own = choices_of(m, c->gates.at[i]);
        const cut *best = &own->cuts[own->best];
        for (unsigned j = 0; own->readers && j < best->count; j++) choices_of(m, best->leaves[j])->readers++;
        own->expected_readers = (own->expected_readers + 2 * (float)own->readers) / 3;
    }
}

static mapped_gate gate_of(const mapper *m, uint32_t id) {
    const choices *own = choices_of(m, id);
    const cut *best = &own->cuts[own->best];
    const match *found = &m->matches[best->truth];
    mapped_gate gate = {.vertex = id, .opcode = found->opcode, .inverted = found->inverted};
    for (unsigned i = 0; i < SHAPE_PINS; i++)
        gate.pins[i] = best->leaves[found->leaf_of[i] < best->count ? found->leaf_of[i] : 0];
    return gate;
}

mapped_gates map_to_shapes(pool *p, const aig *g, const cone *c, const literal *roots, size_t count) {
    mapper m = {.aig = g,
                .all = NEW_ARRAY(p, choices, 1 + c->variables.count + c->gates.count),
                .position = NEW_ARRAY(p, uint32_t, aig_size(g))};
    list_matches(&m);
    uint32_t placed = 0;
    vec_each (id, &c->variables) {
        m.position[*id] = ++placed;
        list_cuts(&m, *id);
    }
    vec_each (id, &c->gates) {
        if (placed % POLL_INTERVAL == 0) pool_poll(p);
        m.position[*id] = ++placed;
        list_cuts(&m, *id);
    }
    for (unsigned round = 0; round < ROUNDS; round++) {
        vec_each (id, &c->gates) choose_cut(&m, choices_of(&m, *id));
        count_readers(&m, c, roots, count);
    }
    mapped_gates gates = {0};
    vec_each (id, &c->gates)
        if (choices_of(&m, *id)->readers) vec_push(p, &gates, gate_of(&m, *id));
    pool_release(m.all);
    pool_release(m.position);
    return gates;
}
