/* Model counting on binary decision diagrams, with the variables that are not counted quantified away. */
#include "logic/count/bdd.h"

#include "base/hash.h"

/* An edge is twice a node, plus 1 for its negation; node 0 is false, and no low edge is negated. The packaged BDD
 * libraries keep global state and exit on errors, and counting needs only AND. */
typedef uint32_t edge;
enum { EDGE_0, EDGE_1, MOST_LEVELS = 16384, FIRST_BUCKETS = 1024, POLL_INTERVAL = 1 << 16, STEPS_PER_NODE = 8 };
#define TOO_LARGE UINT32_MAX

typedef struct {
    uint32_t level, chain;
    edge low, high;
} decision;

typedef struct {
    edge a, b, result;
} cached;

typedef struct {
    pool *pool;
    VEC(decision) nodes;
    uint32_t *buckets;
    cached *cache; /* as many as buckets */
    size_t mask, most_nodes, steps;
    bool *counted_level;
    hash_map projected, counted;
    VEC(__mpz_struct) numbers;
    mpz_t all;
} bdd;

static size_t bucket_of(const bdd *d, const decision *n) {
    return hash_pair((uint64_t)n->low << 32 | n->high, n->level) & d->mask;
}

static void resize(bdd *d, size_t buckets) {
    pool_release(d->buckets);
    pool_release(d->cache);
    d->buckets = NEW_ARRAY(d->pool, uint32_t, buckets);
    d->cache = NEW_ARRAY(d->pool, cached, buckets);
    d->mask = buckets - 1;
    for (uint32_t id = 1; id < d->nodes.count; id++) {
        uint32_t *bucket = &d->buckets[bucket_of(d, &d->nodes.at[id])];
        d->nodes.at[id].chain = *bucket;
        *bucket = id;
    }
}

static edge decide(bdd *d, uint32_t level, edge low, edge high) {
    if (low == TOO_LARGE || high == TOO_LARGE || d->nodes.count >= d->most_nodes) return TOO_LARGE;
    if (low == high) return low;
    if (d->nodes.count > d->mask) resize(d, 2 * (d->mask + 1));
    edge negated = low & 1;
    decision wanted = {level, 0, low ^ negated, high ^ negated};
    uint32_t *bucket = &d->buckets[bucket_of(d, &wanted)];
    for (uint32_t id = *bucket; id; id = d->nodes.at[id].chain) {
        const decision *n = &d->nodes.at[id];
        if (n->level == level && n->low == wanted.low && n->high == wanted.high) return 2 * id + negated;
    }
    wanted.chain = *bucket;
    *bucket = (uint32_t)d->nodes.count;
    vec_push(d->pool, &d->nodes, wanted);
    return 2 * *bucket + negated;
}

static uint32_t level_of(const bdd *d, edge x) { return d->nodes.at[x / 2].level; }

static edge branch(const bdd *d, edge x, uint32_t level, bool value) {
    const decision *n = &d->nodes.at[x / 2];
    return n->level != level ? x : (value ? n->high : n->low) ^ (x & 1);
}

static edge negate(edge x, bool really) { return x == TOO_LARGE ? x : x ^ really; }

static edge conjoin(bdd *d, edge x, edge y) {
    edge a = x < y ? x : y, b = x < y ? y : x;
    if (b == TOO_LARGE || a == EDGE_1 || a == b) return b;
    if (a == EDGE_0 || a == (b ^ 1)) return EDGE_0;
    const cached *known = &d->cache[hash_pair(a, b) & d->mask];
    if (known->a == a && known->b == b) return known->result;
    if (++d->steps % POLL_INTERVAL == 0) pool_poll(d->pool);
    if (d->steps > STEPS_PER_NODE * d->most_nodes) return TOO_LARGE;
    uint32_t level = level_of(d, a) < level_of(d, b) ? level_of(d, a) : level_of(d, b);
    edge low = conjoin(d, branch(d, a, level, false), branch(d, b, level, false));
    if (low == TOO_LARGE) return low;
    edge result = decide(d, level, low, conjoin(d, branch(d, a, level, true), branch(d, b, level, true)));
    d->cache[hash_pair(a, b) & d->mask] = (cached){a, b, result};
    return result;
}

/* Whether some values of the variables that are not counted make it 1. */
static edge project(bdd *d, edge x) {
    if (x <= EDGE_1 || x == TOO_LARGE) return x;
    const edge *known = map_find(&d->projected, x);
    if (known) return *known;
    uint32_t level = level_of(d, x);
    edge low = project(d, branch(d, x, level, false)), high = project(d, branch(d, x, level, true));
    edge result = d->counted_level[level] ? decide(d, level, low, high)
                                          : negate(conjoin(d, negate(low, true), negate(high, true)), true);
    return *map_at(&d->projected, x, result);
}

/* The position in `numbers` of how many of all assignments make it 1. */
static uint32_t count_ones(bdd *d, edge x) {
    const uint32_t *known = map_find(&d->counted, x);
    if (known) return *known;
    uint32_t low = x > EDGE_1 ? count_ones(d, branch(d, x, level_of(d, x), false)) : 0;
    uint32_t high = x > EDGE_1 ? count_ones(d, branch(d, x, level_of(d, x), true)) : 0;
    if (d->numbers.count % POLL_INTERVAL == 0) pool_poll(d->pool);
    vec_reserve(d->pool, &d->numbers, d->numbers.count + 1);
    mpz_ptr number = &d->numbers.at[d->numbers.count++];
    mpz_init(number);
    if (x == EDGE_1) mpz_set(number, d->all);
    if (x > EDGE_1) {
        mpz_add(number, &d->numbers.at[low], &d->numbers.at[high]);
        mpz_fdiv_q_2exp(number, number, 1);
    }
    return *map_at(&d->counted, x, (uint32_t)d->numbers.count - 1);
}

static void clear_numbers(void *argument) {
    bdd *d = argument;
    vec_each (number, &d->numbers) mpz_clear(number);
    mpz_clear(d->all);
}

static bool count_in(pool *p, const count_query *q, const u32_vec *order, size_t most_nodes) {
    bdd *d = NEW(p, bdd);
    *d = (bdd){.pool = p, .most_nodes = most_nodes, .projected.pool = p, .counted.pool = p};
    mpz_init(d->all);
    pool_defer(p, clear_numbers, d);
    mpz_setbit(d->all, q->counted_bits);
    vec_push(p, &d->nodes, (decision){.level = UINT32_MAX});
    resize(d, FIRST_BUCKETS);
    d->counted_level = NEW_ARRAY(p, bool, order->count);
    edge *edges = NEW_ARRAY(p, edge, aig_size(q->aig));
    for (uint32_t level = 0; level < order->count; level++) {
        edges[order->at[level]] = decide(d, level, EDGE_0, EDGE_1);
        d->counted_level[level] = q->is_counted[order->at[level]];
    }
    cone c = cone_of(p, q->aig, q->roots, q->root_count);
    vec_each (id, &c.gates) {
        const vertex *v = &q->aig->vertices.at[*id];
        edges[*id] = conjoin(d, negate(edges[v->left / 2], v->left & 1), negate(edges[v->right / 2], v->right & 1));
        if (edges[*id] == TOO_LARGE) return false;
    }
    for (size_t i = 0; i < q->root_count; i++) {
        edge root = project(d, negate(edges[q->roots[i] / 2], q->roots[i] & 1));
        if (root == TOO_LARGE) return false;
        uint32_t position = count_ones(d, root);
        mpz_set(q->counts[i], &d->numbers.at[position]);
    }
    return true;
}

bool bdd_count(pool *p, const count_query *query, const u32_vec *order, size_t most_nodes) {
    if (order->count > MOST_LEVELS) return false;
    pool *scratch = pool_new(p);
    bool counted = count_in(scratch, query, order, most_nodes);
    pool_free(scratch);
    return counted;
}
