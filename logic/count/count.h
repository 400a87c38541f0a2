#ifndef FTX_LOGIC_COUNT_COUNT_H
#define FTX_LOGIC_COUNT_COUNT_H
#include "logic/count/bdd.h"

/* Counts exactly, by exhaustive evaluation or on decision diagrams, whichever ends first; false if neither can.
 * `significance` gives each variable's place in its word, by vertex: bits of the same place stand together in a
 * diagram. */
bool count_assignments(pool *p, const count_query *query, const uint32_t *significance, const char *title);

#endif
