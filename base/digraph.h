#ifndef FTX_BASE_DIGRAPH_H
#define FTX_BASE_DIGRAPH_H
#include "base/vec.h"

/* A graph that is explored node by node, in the order of their numbers. All zero is empty. */
typedef struct {
    uint32_t target;
    uint32_t via;   /* the caller's own */
    uint64_t marks; /* likewise, but searches can ask for them */
} arc;
typedef VEC(arc) arc_vec;

typedef struct {
    arc_vec arcs;
    VEC(size_t) ends; /* of the arcs of each explored node; the others have none */
} digraph;

/* The arcs pushed since the last call are those of the next node. */
static inline void digraph_close_node(pool *p, digraph *g) { vec_push(p, &g->ends, g->arcs.count); }

/* A node's arcs end where those of the next begin. */
static inline size_t digraph_first_arc(const digraph *g, size_t from) {
    if (from > g->ends.count) from = g->ends.count;
    return from ? g->ends.at[from - 1] : 0;
}

typedef struct {
    uint32_t *of;        /* each node's; its number is above those that it leads to */
    VEC(uint64_t) marks; /* on the arcs within each */
    u32_vec nodes;       /* in the order of their components */
} components;

/* The strongly connected components, without the arcs that have one of the marks `shunned`. */
components digraph_components(pool *p, const digraph *g, size_t nodes, uint64_t shunned);

typedef struct {
    size_t nodes;
    uint64_t shunned;
    const uint32_t *component; /* if not NULL, the path stays within one */
    /* Its last arc has one of the marks `wanted`, or if that is 0, ends in `home`. Only such an arc may be shunned. */
    uint64_t wanted;
    uint32_t home;
} path_search;

/* Appends a shortest such path, of at least one arc. False if there is none. */
bool digraph_path(pool *p, const digraph *g, uint32_t from, path_search search, arc_vec *path);
/* Appends a cycle through `home`, within its component, that has all the marks `wanted`. They are the component's. */
void digraph_cycle(pool *p, const digraph *g, path_search search, arc_vec *path);

#endif
