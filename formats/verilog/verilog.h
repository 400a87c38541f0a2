#ifndef FTX_FORMATS_VERILOG_VERILOG_H
#define FTX_FORMATS_VERILOG_VERILOG_H
#include "formats/core/circuit_file.h"

/* Verilog-2001. Each block of the netlist is an instance that synthesis is told to keep apart; equal blocks share a
 * module. Every cell takes the netlist's clock, or a new one, and has its own resets and initial value. */
void verilog_write(text *out, const netlist *n);
/* The same. Returns the modules that synthesis must keep apart. With `shows_multiplexers` those are written
 * with ?:, from which synthesis infers a flip-flop's enable, and the sites are no longer the netlist's. */
string_vec verilog_write_modules(text *out, const netlist *n, bool shows_multiplexers);

#endif
