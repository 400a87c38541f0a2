#ifndef FTX_FORMATS_MACROS_WRITTEN_H
#define FTX_FORMATS_MACROS_WRITTEN_H
#include "formats/cells/cells.h"
#include "netlist/macros.h"

/* What the writers share to put back the macros that were cut out. */

/* A copy without the sites at the macros' outputs, which reading the file makes again. */
netlist *macros_without_sites(pool *p, const netlist *n);

/* A port that is connected at all has every bit. Each pin's net is its own number. */
typedef struct {
    cell_instance cell;
    u32_vec nodes; /* for each pin; NO_NODE if it is open */
    VEC(bool) is_output;
} written_macro;

/* One for each macro that is cut out. */
written_macro *macros_as_cells(pool *p, const netlist *n);
/* For each type that needs a declaration, its first instance, with each port as wide as it is in any. */
macro_list *macro_stubs(pool *p, const netlist *n);
cell_parameter macro_parameter_as_read(const netlist *n, const macro_parameter *own);
/* 0 if it has no such port. */
uint32_t macro_port_width(const macro *m, name_id name);

#endif
