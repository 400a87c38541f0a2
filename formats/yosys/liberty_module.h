#ifndef FTX_FORMATS_YOSYS_LIBERTY_MODULE_H
#define FTX_FORMATS_YOSYS_LIBERTY_MODULE_H
#include "formats/liberty/liberty.h"
#include "formats/yosys/design.h"

/* The Liberty cell of the instance's type as a flat module of primitives; NULL if there is none. */
const design_module *liberty_module(pool *p, const liberty *libraries, const cell_instance *instance);
/* A copy of a Verilog model, in which the Liberty cells that it instantiates are primitives too. */
const design_module *liberty_flatten(pool *p, const liberty *libraries, const design_module *model);

#endif
