#ifndef FTX_FAULTSEM_VECTORS_H
#define FTX_FAULTSEM_VECTORS_H
#include "faultsem/trace.h"

/* Reads input vectors for a circuit, as a trace without faults: a table with a row for each cycle, or a VCD, told apart
 * by their content. docs/simulation.md describes both. Every input but a reset needs a value in every cycle. The column
 * or signal `x` also feeds `x_r0`, `x_r1` and `x_r2`. */
trace vectors_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size);
trace vectors_read(pool *p, const netlist *n, const char *path);

#endif
