#ifndef FTX_TIMED_LINEAR_AUTOMATON_H
#define FTX_TIMED_LINEAR_AUTOMATON_H
#include "base/digraph.h"
#include "timed/linear/polyhedron.h"
#include "timed/model/query.h"

/* A model as an explicit automaton, with the states that it reaches if timing is ignored. Times are in ticks. Each
 * clock is the dimension of its number; as many dimensions again are free for copies of them. */

/* The dimension that no clock of a model has. It shows that time passes. */
enum { PROGRESS_CLOCK = 0 };

/* The marks of an arc. The lowest bits say which conditions of the goal it meets. */
enum { MOST_CONDITIONS = 60 };
#define MEETS_FIRST UINT64_C(1)
#define IS_ERROR (UINT64_C(1) << 61)
#define RESETS_MEASURED (UINT64_C(1) << 62)
#define TICKS (UINT64_C(1) << 63)

typedef struct {
    uint32_t source, target; /* states; an error leads nowhere, and has its source as target */
    uint32_t move;
    /* All that it asks of the clocks: the source's invariant, its tests, and the target's invariant after it. */
    polyhedron guard;
    u32_vec queries; /* the constraints that it tests, and those of the source's invariant */
    u32_vec resets;  /* statements, one for each clock at most */
    const timed_statement_node *error;
} linear_edge;

/* The largest constants that a clock can be compared with before its next reset, from below and from above. */
typedef struct {
    int64_t lower, upper;
} clock_limits;
enum { NOT_COMPARED = -1 };

typedef struct {
    const int64_t *values;
    bool urgent;
    polyhedron invariant;
    clock_limits *limits;
} linear_state;

typedef struct {
    const timed_model *model;
    const timed_goal *goal;
    geometry *geometry;
    size_t clocks; /* PROGRESS_CLOCK included */
    int64_t ticks_per_unit;
    VEC(linear_state) states; /* the first is that before step 0 */
    VEC(linear_edge) edges;
    digraph graph; /* its arcs have the numbers of the edges */

    int64_t largest_constant; /* at least 1 */
    size_t coefficient_bits;
    bool *is_mixed;        /* whether a clock shares a constraint with one of the other sign */
    bool is_diagonal_free; /* every constraint is on one clock */
} automaton;

automaton *automaton_of(pool *p, const timed_model *m, const timed_goal *goal);
bool edge_resets(const automaton *a, const linear_edge *e, size_t clock);

/* The clocks after the edge's resets, and then after a delay in its target. */
void apply_resets(const automaton *a, const linear_edge *e, polyhedron *shape);
void let_time_pass(const automaton *a, uint32_t state, polyhedron *shape);

#endif
