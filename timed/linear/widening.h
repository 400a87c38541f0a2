#ifndef FTX_TIMED_LINEAR_WIDENING_H
#define FTX_TIMED_LINEAR_WIDENING_H
#include "timed/linear/automaton.h"

/* How much a search keeps of what it knows. At each precision there are finitely many widened polyhedra. */
typedef struct {
    unsigned level;  /* from 0, which loses nothing in a timed automaton without differences */
    int64_t horizon; /* the measured clock is exact up to this */
} precision;

typedef struct widening widening;
/* With `ticks`, PROGRESS_CLOCK is kept up to the automaton's largest constant. */
widening *widening_new(pool *p, const automaton *a, precision kept, bool ticks);

/* Enlarges a polyhedron of the state, which has a point. Its bounds on clocks and their differences end up tight. */
void widen(widening *w, uint32_t state, polyhedron *shape);

#endif
