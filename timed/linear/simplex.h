#ifndef FTX_TIMED_LINEAR_SIMPLEX_H
#define FTX_TIMED_LINEAR_SIMPLEX_H
#include "timed/linear/inequality.h"

/* Linear programs over the inequalities of a space, strict ones included. */
typedef struct simplex simplex;
simplex *simplex_new(space *s);

/* Takes a system in place of the last, and tells whether it has a solution. */
bool simplex_load(simplex *lp, const inequality_id *system, size_t count);
/* The tightest inequality in a direction that the system implies; ALWAYS if there is none. The system has a
 * solution. */
inequality_id simplex_tightest(simplex *lp, direction_id d);

#endif
