#ifndef FTX_TESTS_ZONES_NETWORKS_H
#define FTX_TESTS_ZONES_NETWORKS_H
#include "tests/support/testing.h"
#include "timed/solve/solve.h"

/* A network in TChecker's format, after the lines "system:s", "event:e" and "process:P". */
timed_model *network(pool *p, const char *rest);
/* Conditions are separated by blanks. Each is "1", or labels joined by "&". */
timed_query query_of(pool *p, timed_model *m, timed_goal_kind kind, const char *conditions);
/* The answer of `zones`, after asserting that `refine` has the same verdict. */
timed_answer decide(pool *p, const char *rest, timed_goal_kind kind, const char *conditions);
bool reaches(pool *p, const char *rest, const char *condition);

#endif
