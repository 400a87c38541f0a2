/* The and-inverter graph: structural hashing, with rewriting over two levels. */
#include "logic/aig/aig.h"

enum { FIRST_BUCKET_BITS = 10, MOST_VERTICES = 1 << 29 };

/* One multiplication: a full hash function would be most of the cost of a look-up. */
static uint32_t *bucket_of(const aig *g, literal a, literal b) {
    return &g->buckets[((uint64_t)a << 32 | b) * UINT64_C(0x9e3779b97f4a7c15) >> (64 - g->bucket_bits)];
}

/* Many vertices are the right operand of only one other, which is then found without a miss in the cache. */
static bool is_hashed(const aig *g, uint32_t id) {
    const vertex *v = &g->vertices.at[id];
    return is_and(v) && aig_vertex(g, v->right)->first != id;
}

/* In rising order, so that the latest vertex heads its bucket and aig_truncate can unlink it. */
static void rebuild_buckets(aig *g, unsigned bits) {
    uint32_t *buckets = NEW_ARRAY(g->pool, uint32_t, (size_t)1 << bits);
    pool_release(g->buckets);
    g->buckets = buckets;
    g->bucket_bits = bits;
    for (uint32_t id = 1; id < aig_size(g); id++) {
        vertex *v = &g->vertices.at[id];
        if (!is_hashed(g, id)) continue;
        uint32_t *bucket = bucket_of(g, v->left, v->right);
        v->chain = *bucket;
        *bucket = id;
    }
}

aig *aig_new(pool *p) {
    aig *g = NEW(p, aig);
    g->pool = p;
    vec_push(p, &g->vertices, (vertex){0});
    rebuild_buckets(g, FIRST_BUCKET_BITS);
    return g;
}

aig *aig_copy(pool *p, const aig *original) {
    aig *g = NEW(p, aig);
    *g = *original;
    g->pool = p;
    g->vertices.at = pool_copy(p, original->vertices.at, original->vertices.count, sizeof(vertex));
    g->vertices.capacity = g->vertices.count;
    g->buckets = pool_copy(p, original->buckets, (size_t)1 << g->bucket_bits, sizeof(uint32_t));
    return g;
}

void aig_truncate(aig *g, uint32_t size) {
    while (aig_size(g) > size) {
        const vertex *v = &vec_last(&g->vertices);
        if (is_hashed(g, aig_size(g) - 1))
            *bucket_of(g, v->left, v->right) = v->chain;
        else if (is_and(v))
            g->vertices.at[v->right / 2].first = 0;
        g->vertices.count--;
    }
}

static literal add_vertex(aig *g, vertex v) {
    if (aig_size(g) >= MOST_VERTICES) fail(g->pool, FTX_NO_MEMORY, "the symbolic graph is too large");
    vec_push(g->pool, &g->vertices, v);
    return 2 * (aig_size(g) - 1);
}

literal aig_fresh(aig *g, bool tainted) { return add_vertex(g, (vertex){.tainted = tainted}); }

static literal rewrite(const aig *g, literal a, literal b) {
    const vertex *x = aig_vertex(g, a), *y = aig_vertex(g, b);
    if (!is_and(y)) return NO_LITERAL;
    bool a_negated = a & 1, b_negated = b & 1;
    if (!b_negated && (a == y->left || a == y->right)) return b;
    if ((a ^ 1) == y->left || (a ^ 1) == y->right) return b_negated ? a : LITERAL_0;
    if (!is_and(x)) return NO_LITERAL;
    literal not_left = x->left ^ 1, not_right = x->right ^ 1;
    if (!a_negated || !b_negated) {
        bool opposed = not_left == y->left || not_left == y->right || not_right == y->left || not_right == y->right;
        return !opposed ? NO_LITERAL : a_negated ? b : b_negated ? a : LITERAL_0;
    }
    if (x->left == y->left && not_right == y->right) return not_left;
    if (x->right == y->right && not_left == y->left) return not_right;
    return NO_LITERAL;
}

literal aig_and_vertices(aig *g, literal a, literal b) {
    literal rewritten = rewrite(g, a, b);
    if (rewritten != NO_LITERAL) return rewritten;
    vertex wanted = {a, b, .tainted = is_tainted(g, a) || is_tainted(g, b)};
    uint32_t first = aig_vertex(g, b)->first;
    if (!first) {
        literal made = add_vertex(g, wanted);
        g->vertices.at[b / 2].first = made / 2 & INT32_MAX;
        return made;
    }
    if (g->vertices.at[first].left == a && g->vertices.at[first].right == b) return 2 * first;
    uint32_t *bucket = bucket_of(g, a, b);
    /* A chain falls, and a hashed vertex comes after the first. */
    for (uint32_t id = *bucket; id > first; id = g->vertices.at[id].chain)
        if (g->vertices.at[id].left == a && g->vertices.at[id].right == b) return 2 * id;
    wanted.chain = *bucket;
    literal made = add_vertex(g, wanted);
    *bucket = made / 2;
    if (aig_size(g) >> g->bucket_bits) rebuild_buckets(g, g->bucket_bits + 2);
    return made;
}

void aig_evaluate(const aig *g, bool *values) {
    values[0] = false;
    for (uint32_t id = 1; id < aig_size(g); id++) {
        const vertex *v = &g->vertices.at[id];
        if (is_and(v)) values[id] = literal_value(values, v->left) && literal_value(values, v->right);
    }
}
