#ifndef FTX_CAMPAIGN_STUDY_H
#define FTX_CAMPAIGN_STUDY_H
#include "campaign/reduce.h"
#include "campaign/solve/tour.h"
#include "checker/check.h"

/* A campaign's faults and what is known of each. Threads may work on different faults of one study. */
typedef struct {
    const subject *subject;
    fault_vec faults;
    const standing *standings;
    finding *findings;
    bool fault_free_proved; /* no safety output is lost without a fault */
    const uint8_t *islands; /* for each node, the redundant copy that it belongs to */
    tours tours;            /* bred only if the first stage leaves faults open */
    question_set asked;
    engine engine; /* for single faults */
} study;

/* Checks the fault-free runs, and reduces the population. Fails if an output is lost without any fault. */
study *study_make(pool *p, const subject *s, fault_vec faults);

static inline question_set study_wants(const study *st, uint32_t index) {
    const standing *stands = &st->standings[index];
    question_set wanted = finding_wants(st->subject, st->faults.at[index].kind, &st->findings[index]) & st->asked;
    return stands->loops ? 0 : stands->safe ? wanted & ~(question_set)ASK_LINGER : wanted;
}

#endif
