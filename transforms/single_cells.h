#ifndef FTX_TRANSFORMS_SINGLE_CELLS_H
#define FTX_TRANSFORMS_SINGLE_CELLS_H
#include "formats/mapped/mapped.h"
#include "transforms/transforms.h"

/* What TMR of a mapped netlist does not copy. */
typedef struct {
    bool *ports, *cells, *nets;
    bool *pads;        /* for each cell, single or not: it stands between a port and the logic */
    bool *clock_logic; /* likewise: it is a gate before a clock pin */
    bool *clocks;      /* for each net: it carries a clock's port or a PLL's clock, perhaps behind buffers */
} single_parts;

single_parts single_parts_find(pool *p, const mapped_netlist *m, const netlist *circuit, const tmr_options *options);

#endif
