#ifndef FTX_CHECKER_SWEEP_PROGRAM_H
#define FTX_CHECKER_SWEEP_PROGRAM_H
#include "checker/sweep/cone.h"
#include "checker/sweep/kernel.h"

enum { MOST_SWEPT_INPUTS = 40 };

/* Straight-line code for the roots of a graph. Some inputs vary across the lanes of a block, and the others are the
 * bits of a counter. Those that reach the fewest gates are its lowest bits, and a step repeats only what they reach. */
typedef struct {
    VEC(instruction) code;
    /* Vertices. Block 0 is the constant 0, the lanes' inputs follow, and then the counter's. */
    u32_vec lane_inputs, counter_inputs;
    unsigned hidden; /* how many of the counter's lowest bits */
    /* Where to begin when the counter's bits up to this one have changed. */
    size_t resume[MOST_SWEPT_INPUTS];
    u32_vec roots; /* twice a block, plus 1 if it holds the root's negation */
    uint32_t blocks;
    double cost; /* instructions run, for all assignments */
} sweep_program;

/* `is_counted`, for each vertex, may be NULL for all; the other inputs are hidden. NULL if there are too many inputs or
 * gates. */
sweep_program *sweep_compile(pool *p, const graph *g, const literal *roots, size_t count, const bool *is_counted);

#endif
