#ifndef FTX_LOGIC_AIG_AIG_H
#define FTX_LOGIC_AIG_AIG_H
#include "base/vec.h"

/* A hash-consed and-inverter graph with two-level rewriting. The verifier builds the same one, vertex for vertex, so
 * the rules are those of docs/certificates.md and cannot change without the format. */
typedef uint32_t literal; /* twice a vertex, plus 1 for its negation */
enum { LITERAL_0, LITERAL_1 };
#define NO_LITERAL UINT32_MAX

typedef struct {
    literal left, right;  /* both 0 in a variable and in the constant */
    uint32_t chain;       /* the vertex before this one in its bucket */
    uint32_t first : 31;  /* the first vertex whose right operand this is, which is in no bucket; or 0 */
    uint32_t tainted : 1; /* it depends on a variable that stands for a fault */
} vertex;

typedef struct {
    pool *pool;
    VEC(vertex) vertices;
    uint32_t *buckets;
    unsigned bucket_bits;
} aig;

aig *aig_new(pool *p);
aig *aig_copy(pool *p, const aig *original);
/* Forgets the vertices from `size` on. */
void aig_truncate(aig *g, uint32_t size);
literal aig_fresh(aig *g, bool tainted);
/* What aig_and does when a < b are two different vertices and no constants. */
literal aig_and_vertices(aig *g, literal a, literal b);
/* Given the variables' entries of `values`, which has one for each vertex, fills in the others. */
void aig_evaluate(const aig *g, bool *values);

static inline uint32_t aig_size(const aig *g) { return (uint32_t)g->vertices.count; }
static inline const vertex *aig_vertex(const aig *g, literal x) { return &g->vertices.at[x / 2]; }
static inline bool is_constant(literal x) { return x <= LITERAL_1; }
static inline bool is_and(const vertex *v) { return v->right != 0; }
static inline bool is_tainted(const aig *g, literal x) { return aig_vertex(g, x)->tainted; }
static inline bool literal_value(const bool *values, literal x) { return values[x / 2] != (x & 1); }

static inline literal aig_and(aig *g, literal x, literal y) {
    literal a = x < y ? x : y, b = x < y ? y : x;
    if (a == LITERAL_1 || a == b) return b;
    if (a == LITERAL_0 || a == (b ^ 1)) return LITERAL_0;
    return aig_and_vertices(g, a, b);
}

static inline literal aig_or(aig *g, literal x, literal y) { return aig_and(g, x ^ 1, y ^ 1) ^ 1; }

#endif
