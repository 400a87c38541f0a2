#ifndef FTX_CAMPAIGN_MODEL_STIMULUS_H
#define FTX_CAMPAIGN_MODEL_STIMULUS_H
#include "campaign/model/classification.h"
#include "faultsem/simulator.h"

/* All that chance decides in a simulation is a function of a seed, so that a run can be repeated from a few numbers. */

/* The first seed stands for the user's vectors, in every lane; the next for the campaign's test sequences, one in each
 * word. Later even seeds give random inputs, and odd ones give deviations: the test sequences, with a few inputs held
 * for a long while. */
enum { VECTORS_SEED, TEST_SEQUENCES_SEED, FIRST_RANDOM_SEED };

/* How many cycles of input there are. */
uint32_t stimulus_length(const classification *st, uint64_t seed);
lanes stimulus_input(const classification *st, uint64_t seed, uint32_t cycle, size_t input);
/* Other values for an input, one for each turn, for lanes in which the last ones broke the assumption. */
enum { MOST_REDRAWS = 16 };
lanes stimulus_redrawn(uint64_t seed, uint32_t cycle, size_t input, unsigned turn, lanes in_last_cycle);
/* What an input of the power-up is under the vectors and the test sequences: its cell's written start value. */
lanes stimulus_written_start(const testbench *s, size_t input);

/* Even odds never fill a queue or keep a bus at zero. So in each lane an input has a habit for a stretch of cycles: it
 * is even, or else has a usual value, from which it strays seldom or never. */
enum { TRAIT_EVEN, TRAIT_USUAL, TRAIT_STRAYS, HABIT_TRAITS };

typedef struct {
    lanes traits[HABIT_TRAITS];
} habit;

habit stimulus_habit(uint64_t seed, uint32_t cycle, size_t input);
lanes habit_draw(const habit *h, rng *chance);

/* What the cell, a node of the testbench, latches if a glitch reaches it. */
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
