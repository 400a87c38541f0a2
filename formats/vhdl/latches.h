#ifndef FTX_FORMATS_VHDL_LATCHES_H
#define FTX_FORMATS_VHDL_LATCHES_H
#include "formats/vhdl/gates.h"
#include "formats/vhdl/ghdl.h"

/* Runs GHDL until it has put X in the place of no latch, and fails if that cannot be had. */
const ghdl_netlist *synthesise_with_latches(vhdl_design *d, const ghdl_request *request, ghdl_result *run);

#endif
