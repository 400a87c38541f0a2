#ifndef FTX_FORMATS_AIGER_H
#define FTX_FORMATS_AIGER_H
#include "formats/core/circuit_file.h"

/* Either form, as the header says. Each AND with its inverted operands is one site, named n and its literal. */
netlist *aiger_read(pool *p, const circuit_file *file);
/* Nothing is shared or simplified. An inverter that is a site becomes an AND, so that it stays one. */
void aiger_write_text(text *out, const netlist *n);
void aiger_write_binary(text *out, const netlist *n);

#endif
