#ifndef FTX_CHECKER_SWEEP_SWEEP_H
#define FTX_CHECKER_SWEEP_SWEEP_H
#include "checker/sweep/program.h"

/* Tries every assignment of a program's inputs, on all the cores that the supervisor allows. */

typedef struct {
    const char *subject; /* for the progress line */
    kernel_kind kernel;  /* one that this processor has */
} sweep_options;

unsigned sweep_inputs(const sweep_program *program);
/* Roughly, on one core. */
double sweep_seconds(const sweep_program *program);

/* Whether the first root can be 1. If so, sets the inputs' entries of `values`, which has one for each vertex, to the
 * same assignment whatever the number of threads. No input may be hidden. */
bool sweep_find(pool *p, const sweep_program *program, const sweep_options *options, bool *values);
/* For each root, for how many assignments of the inputs that are not hidden the hidden ones can make it 1. */
void sweep_count(pool *p, const sweep_program *program, const sweep_options *options, uint64_t *counts);

#endif
