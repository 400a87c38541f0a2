#ifndef FTX_TIMED_REFINE_HINTS_H
#define FTX_TIMED_REFINE_HINTS_H
#include "base/text.h"
#include "timed/model/model.h"

/* A hints file has lines such as `(train: APP, IN) x >= 2`, which name constraints by their origins. */

/* The constraints that the hints name. A false hint is a warning, and is left out. */
u32_vec timed_hints_parse(pool *p, const timed_model *m, const char *file, const char *bytes, size_t size);
/* A line for each of the constraints that has an origin. */
string_vec timed_hints_lines(pool *p, const timed_model *m, u32_vec constraints);

#endif
