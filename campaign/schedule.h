#ifndef FTX_CAMPAIGN_SCHEDULE_H
#define FTX_CAMPAIGN_SCHEDULE_H
#include "campaign/journal.h"
#include "campaign/model/classification.h"

/* The faults to examine are cut into units, in a way that depends on the population alone. Nothing that is done for one
 * unit depends on another, or on the clock, so threads, shards and resumed runs all come to the same findings. */
typedef VEC(u32_vec) unit_vec;

typedef struct {
    unsigned shard, shards; /* counted from 1 */
    bool of_version_1;      /* the journal or bundle is; a shard then has the faults that it had in that version */
} schedule_terms;

typedef struct {
    schedule_terms terms;
    unit_vec units;        /* of this shard */
    unit_vec detail_units; /* the same with their deputies, and more for the faults of which only details are asked */
    u32_vec examined;      /* the faults of all shards' units */
    bool *own;             /* for each fault, whether this shard reports it */
} schedule;

schedule schedule_make(pool *p, const classification *st, schedule_terms terms);

enum { MOST_ROUNDS = 8 };

/* Simulates, proves in groups, and then gives the open faults that many rounds one by one, each with four times the
 * effort of the last. The details follow. `j` may be NULL. Returns NULL, or why it stopped early; the findings so far
 * hold either way. */
const char *schedule_run(pool *p, classification *st, const schedule *plan, unsigned rounds, journal *j);

#endif
