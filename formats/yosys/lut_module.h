#ifndef FTX_FORMATS_YOSYS_LUT_MODULE_H
#define FTX_FORMATS_YOSYS_LUT_MODULE_H
#include "formats/yosys/design.h"

/* The module of a plain LUT of the family whose models are in that file of Yosys's; NULL for any other cell. */
const design_module *lut_module(pool *p, const char *models, const cell_instance *cell);

#endif
