#ifndef FTX_CAMPAIGN_MODEL_TEST_SEQUENCES_H
#define FTX_CAMPAIGN_MODEL_TEST_SEQUENCES_H
#include "campaign/model/testbench.h"

/* Long input sequences that keep the whole circuit busy, where random ones stall it or never fill its queues. They are
 * bred on the fault-free circuit, so they depend on the testbench alone. */
typedef struct {
    uint32_t cycles;
    uint8_t *bits; /* for each cycle after the power-up and driven input, a bit for each test sequence; there is a test
                      sequence for each word of the lanes */
} test_sequences;

test_sequences test_sequences_generate(pool *p, const testbench *s);

#endif
