#ifndef FTX_FORMATS_DOT_H
#define FTX_FORMATS_DOT_H
#include "formats/core/circuit_file.h"

/* A Graphviz drawing, with a frame around each block of more than one node. */
void dot_write(text *out, const netlist *n);

#endif
