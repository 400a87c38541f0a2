#ifndef FTX_FORMATS_VECTORS_VECTORS_H
#define FTX_FORMATS_VECTORS_VECTORS_H
#include "netlist/netlist.h"

/* A row for each cycle, with a bit for each input in the netlist's order. */
typedef VEC(bool *) input_vectors;

/* Reads input vectors for a circuit: a table with a row for each cycle, or a VCD, told apart
 * by their content. docs/simulation.md describes both. Every input but a reset needs a value in every cycle. The column
 * or signal `x` also feeds `x_r0`, `x_r1` and `x_r2`. The columns of a table that are not read are named in a warning,
 * and in `notes` unless that is NULL. */
input_vectors vectors_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size,
                            string_vec *notes);
input_vectors vectors_read(pool *p, const netlist *n, const char *path);

#endif
