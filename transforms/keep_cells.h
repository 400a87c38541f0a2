#ifndef FTX_TRANSFORMS_KEEP_CELLS_H
#define FTX_TRANSFORMS_KEEP_CELLS_H
#include "formats/mapped/mapped.h"
#include "transforms/transforms.h"

typedef struct {
    mapped_netlist *netlist;
    size_t voters;
    size_t single;     /* cells that were not copied: the clock's tree, pads of single ports, and those of --except */
    size_t unrepaired; /* cells of the source whose copies may keep an upset for good */
} kept_cells;

/* TMR of a mapped netlist, cell by cell. `circuit` is the same file as ftx reads it, and tells which ports are clocks,
 * resets and ties. `error_output` must not be set. */
kept_cells harden_cells(pool *p, const mapped_netlist *source, const netlist *circuit, const tmr_options *options);
/* For each cell of `circuit`, whether it is no flip-flop of the mapped netlist, but a part of a larger cell's model. */
bool *cells_in_macros(pool *p, const mapped_netlist *m, const netlist *circuit);

#endif
