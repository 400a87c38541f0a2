#ifndef FTX_CAMPAIGN_MODEL_FINDING_H
#define FTX_CAMPAIGN_MODEL_FINDING_H
#include "campaign/model/testbench.h"

/* What is asked of each fault. One run answers yes; only a proof answers no. */
enum {
    ASK_DANGER = 1,     /* can it lose a safety output with no alarm or safe state in time? */
    ASK_LOSS = 2,       /* can it lose one at all? */
    ASK_LINGER = 4,     /* can a cell still be wrong when a transient should be repaired? */
    ASK_INPUTS = 8,     /* can it reach the mechanism's inputs? */
    ASK_OUTPUTS = 16,   /* its outputs? */
    ASK_ALL = 31,       /* of those above */
    SEEN_IN_CELLS = 32, /* no question, but a hint for proofs: a run in which it changed a cell has been seen */
    /* The details are asked last, and only of the faults that the answers above leave them to. */
    ASK_REPORT = 64,   /* can it raise an alarm or a notice? */
    ASK_HIDE = 128,    /* can it show in a cell or at a port, and raise none within the time of a repair? */
    ASK_LATCHED = 256, /* is it dangerous even if a glitch at an output is no loss? */
    ASK_DETAILS = ASK_REPORT | ASK_HIDE | ASK_LATCHED
};
typedef uint32_t question_set;

typedef enum { BY_NOTHING, BY_STRUCTURE, BY_VECTORS, BY_SIMULATION, BY_GROUP, BY_SINGLE, METHOD_COUNT } method;

/* All that it takes to repeat a dangerous run. */
typedef struct {
    uint32_t cycles;
    /* Simulated: the stimulus, the lane, and the cycle in which the fault starts. */
    uint64_t seed;
    uint32_t lane, start;
    /* From an engine: the inputs of the fault's exact problem, cycle after cycle, in hexadecimal. */
    const char *bits;
} witness;

enum { VECTORS_LOSE = 1, VECTORS_ALARM = 2 };

typedef struct {
    question_set yes, no;
    method method;    /* what answered ASK_DANGER */
    uint32_t vectors; /* what the user's vectors did */
    witness witness;
} finding;

/* Both draw the consequences: what is dangerous loses an output, and with nothing to excuse it, the reverse. */
void finding_confirm(finding *found, question_set questions, method how);
void finding_refute(const testbench *s, finding *found, question_set questions, method how);
static inline bool finding_is_corrected(fault_kind kind, const finding *found) {
    return kind_in(kind, TRANSIENT_KINDS) && found->no & ASK_LINGER && found->no & ASK_LOSS;
}
/* The open questions on which the fault's class, or its row, still depends. */
question_set finding_wants(const testbench *s, fault_kind kind, const finding *found);

#endif
