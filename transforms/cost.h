#ifndef FTX_TRANSFORMS_COST_H
#define FTX_TRANSFORMS_COST_H
#include "netlist/netlist.h"

typedef struct {
    size_t inputs, outputs, cells;
    size_t gates;       /* as the file has them: those that are sites */
    size_t basic_gates; /* NOT and two-input AND and OR, once all is lowered */
    size_t depth;       /* the most gates on a path between ports and cells */
} circuit_cost;

circuit_cost cost_of(pool *p, const netlist *n);

typedef struct {
    size_t luts, flip_flops;
} mapped_cost;

/* After synth_ice40, for which Yosys is run. Blocks are kept apart only if `keep_blocks`. */
mapped_cost cost_on_ice40(pool *p, const netlist *n, bool keep_blocks);

#endif
