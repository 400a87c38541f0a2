#ifndef FTX_FORMATS_EDIF_EDIF_H
#define FTX_FORMATS_EDIF_EDIF_H
#include "formats/core/circuit_file.h"

/* Flattens the cell that the file's `design` names, or the one that the options do. */
netlist *edif_read(pool *p, const circuit_file *file);

#endif
