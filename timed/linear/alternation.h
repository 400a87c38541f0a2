#ifndef FTX_TIMED_LINEAR_ALTERNATION_H
#define FTX_TIMED_LINEAR_ALTERNATION_H
#include "timed/linear/automaton.h"

/* NULL for an alternating RQ automaton; otherwise a timer and the condition that it breaks. */
const char *broken_alternation(pool *p, const automaton *a);

#endif
