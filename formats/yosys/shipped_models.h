#ifndef FTX_FORMATS_YOSYS_SHIPPED_MODELS_H
#define FTX_FORMATS_YOSYS_SHIPPED_MODELS_H
#include "formats/yosys/design.h"

/* The file of models, among those that come with Yosys, that has the most of the cells marked in `wanted`; NULL if none
 * has any. Only the cells that it has stay marked. */
const char *shipped_models_for(pool *p, const cell_instance *cells, size_t count, bool *wanted);
/* For those of the wanted cells that Yosys declares without a model, such as PLLs, puts the empty module in `found`. */
void shipped_black_boxes(pool *p, const cell_instance *cells, size_t count, bool *wanted, const design_module **found);

#endif
