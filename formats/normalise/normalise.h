#ifndef FTX_FORMATS_NORMALISE_NORMALISE_H
#define FTX_FORMATS_NORMALISE_NORMALISE_H
#include "formats/core/circuit_file.h"

/* Finds the clocks, notes the resets, holds the ties, and settles the start values. Refuses by name whatever is not a
 * synchronous circuit. The draft is used up. */
netlist *circuit_normalise(pool *p, netlist *draft, const circuit_notes *notes, const read_options *options);

#endif
