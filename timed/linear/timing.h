#ifndef FTX_TIMED_LINEAR_TIMING_H
#define FTX_TIMED_LINEAR_TIMING_H
#include "timed/linear/automaton.h"

/* A path of the automaton from before step 0. */
typedef struct {
    arc_vec steps;
    /* If `loop` is not 0, the steps from it to before `loop_end` take time. Unless `delays_vary`, they can be repeated
     * any number of times with the same delays, and be followed by the rest. */
    size_t loop, loop_end;
    bool delays_vary;
} linear_path;

/* Whether the path has a timing. If so, *last gets the clock values that its last step can have, before the resets. */
bool path_is_feasible(pool *p, const automaton *a, const linear_path *path, polyhedron *last);
/* A timing of a feasible path, not yet replayed. False if its times are too long for a `rational`. */
bool path_timed(pool *p, const automaton *a, const linear_path *path, timed_run *run);
/* A time in ticks, in the user's units. False likewise. */
bool time_in_units(pool *p, const automaton *a, mpq_srcptr ticks, rational *out);

#endif
