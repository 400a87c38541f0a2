/* Partition refinement of nodes that may be constant, equal or opposite: every state that is seen splits the classes
 * that it breaks. */
#include "checker/core/classes.h"

classes classes_new(pool *p, const netlist *n, const u32_vec *members, const lanes *state) {
    classes c = {n,
                 members,
                 NEW_ARRAY(p, uint32_t, members->count),
                 NEW_ARRAY(p, uint32_t, n->nodes.count),
                 NEW_ARRAY(p, uint64_t, members->count),
                 {.pool = p}};
    for (uint32_t i = 0; i < members->count; i++) {
        c.leaders[i] = state && lane_get(&state[i], 0);
        c.position[members->at[i]] = i;
    }
    return c;
}

/* A cell's key is 0 if it agrees with its leader. The others of a class that have one key form a new class. A collision
 * of hashes leaves a class too large, which the next refinement or the proof then finds. */
static bool split_by_keys(classes *c) {
    map_clear(&c->parts);
    for (size_t i = 0; i < c->members->count; i++) {
        if (!c->keys[i]) continue;
        uint32_t inverted = c->leaders[i] & 1;
        c->leaders[i] =
            *map_at(&c->parts, hash_pair(c->leaders[i] / 2, c->keys[i]), 2 * c->members->at[i] + inverted) ^ inverted;
    }
    return c->parts.count > 0;
}

bool classes_refine_by_literals(classes *c, const literal *values, const bool *only) {
    for (size_t i = 0; i < c->members->count; i++)
        c->keys[i] = only && !only[i] ? 0 : values[c->members->at[i]] ^ value_of(values, c->leaders[i]);
    return split_by_keys(c);
}

static lanes leader_lanes(const classes *c, const lanes *state, size_t cell) {
    uint32_t leader = c->leaders[cell];
    return lanes_xor(leader / 2 ? state[c->position[leader / 2]] : lanes_all(false), lanes_all(leader & 1));
}

bool classes_refine_by_lanes(classes *c, const lanes *state) {
    for (size_t i = 0; i < c->members->count; i++) {
        lanes difference = lanes_xor(state[i], leader_lanes(c, state, i));
        c->keys[i] = lanes_any(difference) ? hash_bytes(&difference, sizeof difference) | 1 : 0;
    }
    return split_by_keys(c);
}

void classes_enter(const classes *c, unroller *r) {
    for (size_t i = 0; i < c->members->count; i++)
        r->values[c->members->at[i]] =
            leads_class(c, i) ? aig_fresh(r->prover->aig, false) : value_of(r->values, c->leaders[i]);
    unroller_enter(r, NULL);
}

void classes_draw_state(const classes *c, lanes *state, rng *random) {
    for (size_t i = 0; i < c->members->count; i++)
        state[i] = leads_class(c, i) ? lanes_biased(random) : leader_lanes(c, state, i);
}

lanes around_counterexample(const prover *pr, literal x, uint64_t seed) {
    if (is_constant(x)) return lanes_all(x);
    rng own = {.seed = hash_pair(seed, x / 2)};
    lanes flips = lanes_random(&own);
    if (!prover_knows(pr, x)) return lanes_xor(flips, lanes_all(x & 1));
    for (int w = 0; w < LANE_WORDS; w++)
        for (int thinning = 0; thinning < 2 * w + 2; thinning++) flips.word[w] &= random_word(&own);
    flips.word[0] &= ~UINT64_C(1);
    return lanes_xor(flips, lanes_all(prover_value(pr, x)));
}
