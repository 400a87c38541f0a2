#ifndef FTX_FORMATS_EDIF_PROPERTIES_H
#define FTX_FORMATS_EDIF_PROPERTIES_H
#include "formats/edif/syntax.h"
#include "formats/yosys/design.h"

/* Gives a library cell the parameter that a property of its instance is, unless that is known to be a tool's note. */
void edif_add_property(pool *p, const circuit_file *file, const edif_form *property, cell_instance *cell);
/* Takes away the parameters that the cells' models do not have. Gives what the verdict must list for that. */
string_vec edif_fit_properties(pool *p, const circuit_file *file, design *d);

#endif
