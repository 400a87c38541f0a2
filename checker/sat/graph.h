#ifndef FTX_CHECKER_SAT_GRAPH_H
#define FTX_CHECKER_SAT_GRAPH_H
#include "base/vec.h"

/* A hash-consed and-inverter graph with two-level rewriting. The verifier builds the same one, vertex for vertex, so
 * the rules are those of docs/certificates.md and cannot change without the format. */
typedef uint32_t literal; /* twice a vertex, plus 1 for its negation */
enum { LITERAL_0, LITERAL_1 };
#define NO_LITERAL UINT32_MAX

typedef struct {
    literal left, right; /* both 0 in a variable and in the constant */
    uint32_t chain;      /* the vertex before this one in its bucket */
    bool tainted;        /* it depends on a variable that stands for a fault */
} vertex;

typedef struct {
    pool *pool;
    VEC(vertex) vertices;
    uint32_t *buckets;
    unsigned bucket_bits;
} graph;

graph *graph_new(pool *p);
graph *graph_copy(pool *p, const graph *original);
/* Forgets the vertices from `size` on. */
void graph_truncate(graph *g, uint32_t size);
literal graph_fresh(graph *g, bool tainted);
/* What graph_and does when a < b are two different vertices and no constants. */
literal graph_and_vertices(graph *g, literal a, literal b);
/* Given the variables' entries of `values`, which has one for each vertex, fills in the others. */
void graph_evaluate(const graph *g, bool *values);

static inline uint32_t graph_size(const graph *g) { return (uint32_t)g->vertices.count; }
static inline const vertex *graph_vertex(const graph *g, literal x) { return &g->vertices.at[x / 2]; }
static inline bool is_constant(literal x) { return x <= LITERAL_1; }
static inline bool is_and(const vertex *v) { return v->right != 0; }
static inline bool is_tainted(const graph *g, literal x) { return graph_vertex(g, x)->tainted; }
static inline bool literal_value(const bool *values, literal x) { return values[x / 2] != (x & 1); }

static inline literal graph_and(graph *g, literal x, literal y) {
    literal a = x < y ? x : y, b = x < y ? y : x;
    if (a == LITERAL_1 || a == b) return b;
    if (a == LITERAL_0 || a == (b ^ 1)) return LITERAL_0;
    return graph_and_vertices(g, a, b);
}

static inline literal graph_or(graph *g, literal x, literal y) { return graph_and(g, x ^ 1, y ^ 1) ^ 1; }

#endif
