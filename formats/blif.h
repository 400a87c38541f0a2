#ifndef FTX_FORMATS_BLIF_H
#define FTX_FORMATS_BLIF_H
#include "formats/core/circuit_file.h"

/* Flattens the first model, or the one that the options name. */
netlist *blif_read(pool *p, const circuit_file *file);
void blif_write(text *out, const netlist *n);

#endif
