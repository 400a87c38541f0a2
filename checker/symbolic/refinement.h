#ifndef FTX_CHECKER_SYMBOLIC_REFINEMENT_H
#define FTX_CHECKER_SYMBOLIC_REFINEMENT_H
#include "checker/core/classes.h"

/* Does the work of many step runs by hashing: splits the classes of cells until a period keeps them, or until that has
 * taken much memory. It proves nothing, so a step run must follow. */
void classes_refine_incrementally(pool *p, classes *c, const and_form *forms, uint32_t period);

#endif
