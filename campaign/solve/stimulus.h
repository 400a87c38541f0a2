#ifndef FTX_CAMPAIGN_SOLVE_STIMULUS_H
#define FTX_CAMPAIGN_SOLVE_STIMULUS_H
#include "campaign/subject.h"
#include "faultsem/simulator.h"

/* All that chance decides in a simulation is a function of a seed, so that a run can be repeated from a few numbers. */

/* This seed stands for the user's vectors, in every lane. */
enum { VECTORS_SEED = 0 };

lanes stimulus_input(const subject *s, uint64_t seed, uint32_t cycle, size_t input);
/* What the cell, a node of the subject, latches if a glitch reaches it. */
lanes stimulus_latching(uint64_t seed, uint32_t cycle, node_id cell);

#define NEVER UINT32_MAX

/* The cycles from `start` to before `end` in which a fault acts. */
typedef struct {
    uint32_t start, end;
    uint32_t next; /* the start of an intermittent fault's next burst */
    bool value;    /* forced by a transient or intermittent fault */
} burst;

burst stimulus_burst(const fault_timing *timing, fault_kind kind, uint64_t seed, unsigned lane, uint32_t start);

#endif
