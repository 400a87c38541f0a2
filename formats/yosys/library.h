#ifndef FTX_FORMATS_YOSYS_LIBRARY_H
#define FTX_FORMATS_YOSYS_LIBRARY_H
#include "formats/yosys/design.h"

/* For each cell, the flat module that the options' libraries or Yosys's own give for its type and parameters, or NULL.
 */
const design_module **library_modules(pool *p, const read_options *options, const cell_instance *cells, size_t count);

#endif
