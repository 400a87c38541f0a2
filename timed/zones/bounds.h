#ifndef FTX_TIMED_ZONES_BOUNDS_H
#define FTX_TIMED_ZONES_BOUNDS_H
#include "timed/zones/abstraction.h"

/* The lower and upper bounds of clock_rules, for each state. */
typedef struct local_bounds local_bounds;

local_bounds *local_bounds_new(pool *p, const abstraction *a);
/* Writes the lower and the upper bound of each of the model's clocks, clock 0 included. */
void local_bounds_at(const local_bounds *b, const int64_t *state, int64_t *lower, int64_t *upper);

/* Marks the variables on which the bounds depend. */
void local_bounds_reads(const local_bounds *b, bool *variables);

#endif
