#ifndef FTX_LDDL_LDDL_H
#define FTX_LDDL_LDDL_H
#include "base/text.h"
#include "lddl/term.h"

/* Checks syntax, names and size; types are checked by lddl_flatten. The bytes need not end in a NUL. */
lddl_circuit *lddl_parse(pool *p, const char *file_name, const char *bytes, size_t size);
/* What it prints parses back to the same term. */
void lddl_print(text *out, const lddl_circuit *c);

/* Infers every bus from the ports, and fails where a term does not fit. Cells come in the order in which they are
 * written. The result shares the circuit's names. */
netlist *lddl_flatten(pool *p, const lddl_circuit *c);
/* One wide cell around one leaf, which refers to the netlist. */
lddl_circuit *lddl_of_netlist(pool *p, const netlist *n);
/* The netlist's gates, from (inputs, cells) to (outputs, next values). */
leaf lddl_core(lddl_circuit *c, const netlist *n);

#endif
