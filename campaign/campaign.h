#ifndef FTX_CAMPAIGN_CAMPAIGN_H
#define FTX_CAMPAIGN_CAMPAIGN_H
#include "campaign/model/rates.h"
#include "campaign/result/result.h"
#include "campaign/schedule.h"

/* For the header: one round, and two for a small circuit, where rounds are cheap. */
#define USUAL_EFFORT UINT32_MAX

typedef struct {
    testbench_options testbench;
    population_options population;
    const char *vectors; /* the name of a table or VCD; may be NULL */
    text vector_bytes;
    const rate_table *rates; /* NULL for equal rates */
    engine engine;
    const char *journal; /* a path; may be NULL */
    /* Comes with the input files, the options, the effort, the shard and the times; the rest is filled in. */
    campaign_header header;
} campaign_options;

typedef struct {
    const testbench *testbench;
    fault_vec faults;
    classification *classification;
    schedule plan;
    journal *journal;
    campaign_result result;
} campaign;

/* Does all that can be refused: matches the names, lists the faults, and checks the fault-free runs. */
campaign *campaign_prepare(pool *p, const contract *c, const campaign_options *options);
/* Two of its steps, which ask no engine: the faults with their rows and the fingerprint; the reductions and the shard.
 */
campaign *campaign_describe(pool *p, testbench *s, const campaign_options *options);
void campaign_plan(pool *p, campaign *c, bool fault_free_proved);
/* Classifies the faults and completes the report. At the pool's limits it returns with what is known. */
void campaign_run(pool *p, campaign *c);
/* Of the faults that the glob SITE or SITE:MODEL names, or of all if that is NULL, the best to show. NULL if it names
 * none. */
const fault_row *campaign_choose_shown(pool *p, const campaign_result *r, const char *wanted);
/* Gives the report the waveform of that fault, if it is dangerous. At the pool's limits the report has none. */
void campaign_show(pool *p, campaign *c, const char *wanted);

#endif
