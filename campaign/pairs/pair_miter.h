#ifndef FTX_CAMPAIGN_PAIRS_PAIR_MITER_H
#define FTX_CAMPAIGN_PAIRS_PAIR_MITER_H
#include "campaign/model/classification.h"
#include "campaign/solve/miters.h"

enum { SELECT_BITS = 8, MOST_SECONDS = 1 << SELECT_BITS };

/* One latent fault, and second faults of which a run has one. */
typedef struct {
    uint32_t latent;
    u32_vec seconds; /* of one kind, and no bridges; from 1 to MOST_SECONDS */
} pair_batch;

/* The inputs of the problem come after the testbench's, in this order. The selection gives a position in `seconds`, as
 * the second fault begins. The last are there if either fault is a glitch: what each cell of the testbench latches. */
enum { LATENT_GOES, LATENT_VALUE, SECOND_GOES, SECOND_VALUE, SELECTION, LATCHING = SELECTION + SELECT_BITS };

/* `bad` says that a safety output is lost, and that nothing since the latent fault began has excused it in time. */
problem pair_problem(pool *p, const classification *st, const pair_batch *batch);
/* The same with the nodes that show what happens; `active` is the second fault's. */
exposed_run pair_exposed(pool *p, const classification *st, const pair_batch *batch);

#endif
