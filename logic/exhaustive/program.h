#ifndef FTX_LOGIC_EXHAUSTIVE_PROGRAM_H
#define FTX_LOGIC_EXHAUSTIVE_PROGRAM_H
#include "logic/aig/cone.h"
#include "logic/exhaustive/kernel.h"

enum { MOST_EXHAUSTIVE_INPUTS = 40 };

/* Straight-line code for the roots of a graph. Some inputs vary across the lanes of a block, and the others are the
 * bits of a counter. Those that reach the fewest gates are its lowest bits, and a step repeats only what they reach. */
typedef struct {
    VEC(instruction) code;
    /* Vertices. Block 0 is the constant 0, the lanes' inputs follow, and then the counter's. */
    u32_vec lane_inputs, counter_inputs;
    unsigned hidden; /* how many of the counter's lowest bits */
    /* Where to begin when the counter's bits up to this one have changed. */
    size_t resume[MOST_EXHAUSTIVE_INPUTS];
    u32_vec roots; /* twice a block, plus 1 if it holds the root's negation */
    uint32_t blocks;
    double cost; /* instructions run, for all assignments */
} exhaustive_program;

/* `is_counted`, for each vertex, may be NULL for all; the other inputs are hidden. NULL if there are too many inputs or
 * gates. */
exhaustive_program *exhaustive_compile(pool *p, const aig *g, const literal *roots, size_t count,
                                       const bool *is_counted);

#endif
