#ifndef FTX_PROPERTIES_UNKNOWNS_H
#define FTX_PROPERTIES_UNKNOWNS_H
#include "properties/satisfy.h"

/* Tells a false consequent from an unknown one. */
typedef struct {
    bool is_false;
    const bool *values; /* a failing assignment: the given one, or one that is false if that was not */
    u32_vec decisive;   /* if it is not false: leaves whose other values would make it pass */
} diagnosis;

/* `failing` has a value for each vertex. The obligation's graph grows. */
diagnosis diagnose(pool *p, const obligation *o, const bool *failing);

#endif
