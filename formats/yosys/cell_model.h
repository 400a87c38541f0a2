#ifndef FTX_FORMATS_YOSYS_CELL_MODEL_H
#define FTX_FORMATS_YOSYS_CELL_MODEL_H
#include "formats/yosys/design.h"

/* A library cell. However its model is written, a function of at most TABLE_PINS pins and state bits is one table. */
typedef struct cell_model cell_model;

/* The module is flat, and holds primitives only. If `only` is an instance in the draft, the model is for that one, and
 * lacks what its constant pins turn off: in a DSP block, those are paths that would form loops. */
cell_model *cell_model_new(pool *p, const design_module *module, const builder *b, const cell_instance *only);
void cell_model_place(cell_model *model, builder *b, const cell_instance *cell);

#endif
