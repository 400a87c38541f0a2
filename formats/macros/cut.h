#ifndef FTX_FORMATS_MACROS_CUT_H
#define FTX_FORMATS_MACROS_CUT_H
#include "formats/macros/vendors.h"
#include "netlist/macros.h"

/* A macro that is described, and may yet be cut out. */
typedef struct {
    macro record;
    u32_vec nets; /* for each of its pins */
    const cell_instance *cell;
} macro_draft;

/* Each of the cell's pins has a position, and the name of one of the draft's ports. The parameters so far are the
 * defaults. `unsampled` has globs of ports, as in vendor_macro. */
void macro_describe(builder *b, macro_draft *m, const char *unsampled);
macro_draft macro_of_vendor(builder *b, const cell_instance *cell, const vendor_macro *vendor);
/* Makes ports of its pins. */
void macro_cut(builder *b, macro_draft *m);
/* For the verdict, of a macro that is not cut. */
void macro_note_treatment(builder *b, const cell_instance *cell, const char *treatment);

#endif
