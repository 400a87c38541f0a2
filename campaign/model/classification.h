#ifndef FTX_CAMPAIGN_MODEL_CLASSIFICATION_H
#define FTX_CAMPAIGN_MODEL_CLASSIFICATION_H
#include "campaign/model/reduce.h"
#include "campaign/model/test_sequences.h"
#include "checker/check.h"

/* A campaign's faults and what is known of each. Threads may work on different faults at once. */
typedef struct {
    const testbench *testbench;
    fault_vec faults;
    const structural_facts *facts;
    finding *findings;
    bool has_code;                 /* so linear relations are worth a try in each proof */
    bool fault_free_proved;        /* no safety output is lost without a fault */
    const uint8_t *islands;        /* for each node, the redundant copy that it belongs to */
    test_sequences test_sequences; /* bred only if the first stage leaves faults open */
    question_set asked;
    engine engine; /* for single faults */
} classification;

/* Reduces the population. */
classification *classification_make(pool *p, const testbench *s, fault_vec faults, bool fault_free_proved);

static inline question_set classification_wants(const classification *st, uint32_t index) {
    const structural_facts *own = &st->facts[index];
    question_set wanted = finding_wants(st->testbench, st->faults.at[index].kind, &st->findings[index]) & st->asked;
    return own->loops ? 0 : own->safe ? wanted & ~(question_set)(ASK_LINGER | ASK_DETAILS) : wanted;
}

#endif
