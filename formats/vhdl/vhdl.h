#ifndef FTX_FORMATS_VHDL_VHDL_H
#define FTX_FORMATS_VHDL_VHDL_H
#include "formats/core/circuit_file.h"

/* The file with the options' VHDL files. A file without `bytes` only gives its name: the others are the design. */
netlist *vhdl_read(pool *p, const circuit_file *file);

#endif
