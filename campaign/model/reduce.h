#ifndef FTX_CAMPAIGN_MODEL_REDUCE_H
#define FTX_CAMPAIGN_MODEL_REDUCE_H
#include "campaign/model/finding.h"
#include "campaign/model/population.h"

typedef enum {
    REDUCED_NOT,
    REDUCED_OUTSIDE,    /* the cone of the safety outputs and alarms */
    REDUCED_INACTIVE,   /* constants, such as tied inputs, keep it from acting */
    REDUCED_EQUIVALENT, /* to an earlier fault */
    REDUCTION_COUNT
} reduction;

/* What the structure alone says of a fault. */
typedef struct {
    reduction reduction;
    uint32_t leader; /* the fault that is examined in its place; itself, unless it is equivalent */
    uint32_t deputy; /* likewise for ASK_DETAILS: a fault on a cell shows there, and its equivalents may not */
    bool inverted;   /* forcing it to 0 is forcing its leader to 1 */
    bool safe;
    bool loops; /* a bridge that closes a combinational loop, which has no meaning in a cycle-based model */
} structural_facts;

/* Fills `findings` with the answers that need no run. Those on losses hold only if fault-free runs lose nothing. */
structural_facts *reduce_population(pool *p, const testbench *s, const fault_vec *faults, bool fault_free_proved,
                                    finding *findings);
/* For each node, the last of the chain of gates without fan-out that it lies on. Equivalent faults have the same. */
node_id *regions_without_fanout(pool *p, const testbench *s);

#endif
