#ifndef FTX_TIMED_LINEAR_POLYHEDRON_H
#define FTX_TIMED_LINEAR_POLYHEDRON_H
#include "timed/linear/simplex.h"

/* The points with no negative coordinate that meet some inequalities, of which there is at most one in each direction,
 * in the order of the directions. All zero is the whole space. */
typedef u32_vec polyhedron;

/* What the operations share. A polyhedron grows in the space's pool, unless it is a copy. */
typedef struct {
    space *space;
    simplex *lp;
    polyhedron former;
    mpz_ptr rise, fall;
} geometry;

geometry *geometry_new(pool *p, size_t dimensions);

polyhedron polyhedron_copy(pool *p, polyhedron from);
void polyhedron_set(geometry *g, polyhedron *to, polyhedron from);
/* Its inequality in a direction, or ALWAYS. */
inequality_id polyhedron_along(const geometry *g, polyhedron shape, direction_id d);
void polyhedron_add(geometry *g, polyhedron *shape, inequality_id i);
void polyhedron_intersect(geometry *g, polyhedron *shape, polyhedron other);
/* Whether it has a point. If so, simplex_tightest then answers for it. */
bool polyhedron_load(geometry *g, polyhedron shape);

/* Adds the points that come from its own as the variables from `first` to before `end` rise or fall together. */
enum { RISING = 1, FALLING = 2 };
void polyhedron_extend(geometry *g, polyhedron *shape, size_t first, size_t end, unsigned ways);
void polyhedron_assign(geometry *g, polyhedron *shape, size_t x, long value);

/* Drops the inequalities that the others imply. It has a point. */
void polyhedron_minimise(geometry *g, polyhedron *shape, bool keep_differences);

#endif
