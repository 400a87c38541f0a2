#ifndef FTX_PROPERTIES_DESIGN_H
#define FTX_PROPERTIES_DESIGN_H
#include "certs/circuits.h"
#include "formats/core/statements.h"

typedef struct {
    const netlist *net;
    design_statements statements; /* none unless they were asked for */
    const node_id *by_name;       /* only with statements */
} assertion_design;

/* The design as assertions see it, with every named signal. Its start values are those of `from reset`: after the
 * power-up, if it has resets. An unknown cell of a netlist that `powers_up` holds any value then. */
assertion_design design_read(pool *p, circuit_files file, bool with_statements);
/* The node of a statement's signal. */
node_id statement_signal(pool *p, const assertion_design *d, const char *name);
/* The same from a netlist that was read whole. */
const netlist *design_after_power_up(pool *p, const netlist *read);

/* Those on start values matter only from reset. */
string_vec design_assumptions(pool *p, const netlist *design, bool from_reset);
/* Those of them that ftx had to choose. */
string_vec design_made_up(pool *p, const netlist *design, bool from_reset);

#endif
