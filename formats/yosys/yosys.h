#ifndef FTX_FORMATS_YOSYS_YOSYS_H
#define FTX_FORMATS_YOSYS_YOSYS_H
#include "formats/core/circuit_file.h"

/* Runs Yosys only for word-level cells and for cells that need a library. */
netlist *yosys_json_read(pool *p, const circuit_file *file);
void yosys_json_write(text *out, const netlist *n);
/* Verilog and SystemVerilog, which Yosys elaborates without merging anything. A file without `bytes` only gives its
 * name: the options' files are the design. */
netlist *verilog_read(pool *p, const circuit_file *file);

/* A name as a JSON string from which Yosys, which drops one leading backslash, reads it back. */
void yosys_put_json_name(text *out, const char *name);

#endif
