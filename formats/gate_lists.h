#ifndef FTX_FORMATS_GATE_LISTS_H
#define FTX_FORMATS_GATE_LISTS_H
#include "formats/core/circuit_file.h"

/* Either form, as the header says. Each AND with its inverted operands is one site, named n and its literal. */
netlist *aiger_read(pool *p, const circuit_file *file);
/* Nothing is shared or simplified. An inverter that is a site becomes an AND, so that it stays one. */
void aiger_write_text(text *out, const netlist *n);
void aiger_write_binary(text *out, const netlist *n);

netlist *bench_read(pool *p, const circuit_file *file);
void bench_write(text *out, const netlist *n);

/* Flattens the first model, or the one that the options name. */
netlist *blif_read(pool *p, const circuit_file *file);
void blif_write(text *out, const netlist *n);

/* A Graphviz drawing, with a frame around each block of more than one node. */
void dot_write(text *out, const netlist *n);

#endif
