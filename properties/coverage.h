#ifndef FTX_PROPERTIES_COVERAGE_H
#define FTX_PROPERTIES_COVERAGE_H
#include "properties/obligation.h"
#include "properties/run.h"

/* The result is in `kept`. Of an assertion that is proved, only the antecedent needs counting. */
coverage coverage_count(pool *kept, pool *p, const obligation *o, bool proved);

#endif
