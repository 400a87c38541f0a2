#ifndef FTX_FORMATS_VHDL_LATCHES_H
#define FTX_FORMATS_VHDL_LATCHES_H
#include "formats/vhdl/gates.h"
#include "formats/vhdl/ghdl.h"

/* Fails if GHDL has put X in the place of a signal's latch. */
void latches_refuse_lost(const vhdl_design *d, const ghdl_netlist *gates, const ghdl_result *run);

#endif
