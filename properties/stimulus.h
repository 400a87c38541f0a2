#ifndef FTX_PROPERTIES_STIMULUS_H
#define FTX_PROPERTIES_STIMULUS_H
#include "properties/assertion.h"
#include "properties/leaves.h"

/* Lets the antecedent drive the design: where it requires an unknown to equal something, the leaf gets that value. This
 * changes no verdict and no count, but constants then fold, and exhaustive evaluation has only the variables to try. */
void stimulus_apply(pool *p, const assertion *a, leaf_table *leaves);

#endif
