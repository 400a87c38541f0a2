#ifndef FTX_PROPERTIES_CASES_H
#define FTX_PROPERTIES_CASES_H
#include "properties/leaves.h"

/* An equivalent literal, smaller if that can be had by taking each value of the narrowest variables as a case. A
 * fault's time or a choice of channel makes all control symbolic; within a case it is constant, and the data paths
 * fold. */
literal split_into_cases(pool *p, const leaf_table *leaves, literal goal);

#endif
