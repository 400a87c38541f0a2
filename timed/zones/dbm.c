/* The operations on zones, once for each width of integer. */
#include "timed/zones/dbm.h"

#include <string.h>

enum { VECTOR_BYTES = 16 };

#define ENTRY int16_t
#define INFINITE INT16_MAX
#define NAMED(name) name##_16
#include "timed/zones/dbm_operations.h"

#define ENTRY int32_t
#define INFINITE INT32_MAX
#define NAMED(name) name##_32
#include "timed/zones/dbm_operations.h"

#define ENTRY int64_t
#define INFINITE (INT64_MAX / 4)
#define NAMED(name) name##_64
#include "timed/zones/dbm_operations.h"

dbm_layout dbm_layout_for(pool *p, size_t clocks, int64_t largest) {
    /* A finite bound is a sum of constants along a path that visits no clock twice, and of those of one move. */
    int64_t terms = 2 * ((int64_t)clocks + 4);
    if (largest < INT16_MAX / terms) return layout_16(clocks);
    if (largest < INT32_MAX / terms) return layout_32(clocks);
    if (largest >= INT64_MAX / 4 / terms)
        fail_at(p, NOWHERE,
                "the model's times have too many digits: over their common denominator, keep them below 2^50");
    return layout_64(clocks);
}
