#ifndef FTX_PROPERTIES_UNROLLING_H
#define FTX_PROPERTIES_UNROLLING_H
#include "properties/assertion.h"
#include "properties/leaves.h"

/* The design over an assertion's cycles, with its saboteurs. Only what is asked for is built. */
typedef struct unrolling unrolling;

unrolling *unrolling_new(pool *p, const assertion *a, leaf_table *leaves);
/* A node's value where, in that cycle, only the first `faults` faults act. All that they force in that cycle, and all
 * that any fault forces before it, must have been given. */
literal unrolling_value(unrolling *u, node_id id, uint32_t cycle, uint32_t faults);
/* An input as it is driven, or a cell as it starts. */
literal unrolling_source(unrolling *u, node_id id, uint32_t cycle);
/* Where `when` holds, the node has that value. Calls come in the order of cycles, then faults; the later one wins. */
void unrolling_force(unrolling *u, node_id id, uint32_t cycle, uint32_t fault, literal when, literal value);

#endif
