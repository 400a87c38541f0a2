#ifndef FTX_FORMATS_BLIF_STUBS_H
#define FTX_FORMATS_BLIF_STUBS_H
#include "formats/blif_lines.h"
#include "formats/yosys/design.h"

/* The models that are black boxes. */
const design *blif_stubs(pool *p, const circuit_file *file, const blif_library *library);

#endif
