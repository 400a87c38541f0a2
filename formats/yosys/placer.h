#ifndef FTX_FORMATS_YOSYS_PLACER_H
#define FTX_FORMATS_YOSYS_PLACER_H
#include "formats/yosys/design.h"

/* Adds the cells of a mapped netlist to a draft. */
typedef struct cell_placer cell_placer;

cell_placer *cell_placer_new(pool *p, builder *b, const read_options *options);
/* The design's empty modules declare black boxes. */
void cell_placer_declare(cell_placer *placer, const design *d);
/* Whether the options make a black box of this instance of the module. */
bool cell_placer_cuts(const cell_placer *placer, const design_module *module, const char *instance_name);
/* The cell's name and its vector of pins are borrowed for the call; all else must last until cell_placer_finish. */
void cell_place(cell_placer *placer, const cell_instance *cell);
/* Adds the cells that need a model, for which Yosys is run once. Refuses an unknown one by name. */
void cell_placer_finish(cell_placer *placer);

/* The cell's type and parameters, in the buffer. Cells with the same text share a model. */
const char *cell_variant(text *buffer, const cell_instance *cell);

#endif
