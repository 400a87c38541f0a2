#ifndef FTX_FORMATS_VERILOG_CELLS_H
#define FTX_FORMATS_VERILOG_CELLS_H
#include "formats/cells/cells.h"
#include "formats/verilog/identifiers.h"

/* Instances of modules that others define. */

/* The identifier for a name that another module owns. */
const char *foreign_name(const scope *s, const char *name);
/* The cell's name is an identifier. `nets` has an expression for each net. */
void verilog_write_cell(text *out, scope *s, const cell_instance *cell, const char *const *nets);

/* For the macros that are cut out of a netlist: the empty modules of the black boxes, a wire for each output, which
 * goes into `names`, and the instances. `names` has an expression for each node. */
void verilog_write_stubs(text *out, const scope *s, const netlist *n);
void verilog_declare_macros(text *out, scope *s, const netlist *n, const char **names);
void verilog_write_macros(text *out, scope *s, const netlist *n, const char *const *names);

#endif
