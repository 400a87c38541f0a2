#ifndef FTX_LOGIC_EXHAUSTIVE_EXHAUSTIVE_H
#define FTX_LOGIC_EXHAUSTIVE_EXHAUSTIVE_H
#include "logic/exhaustive/program.h"

/* Tries every assignment of a program's inputs, on all the cores that the supervisor allows. */

typedef struct {
    const char *title;  /* for the progress line */
    kernel_kind kernel; /* one that this processor has */
} exhaustive_options;

unsigned exhaustive_inputs(const exhaustive_program *program);
/* Roughly, on one core. */
double exhaustive_seconds(const exhaustive_program *program);

/* Whether the first root can be 1. If so, sets the inputs' entries of `values`, which has one for each vertex, to the
 * same assignment whatever the number of threads. No input may be hidden. */
bool exhaustive_find(pool *p, const exhaustive_program *program, const exhaustive_options *options, bool *values);
/* For each root, for how many assignments of the inputs that are not hidden the hidden ones can make it 1. */
void exhaustive_count(pool *p, const exhaustive_program *program, const exhaustive_options *options, uint64_t *counts);

#endif
