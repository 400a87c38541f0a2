#ifndef FTX_FORMATS_VHDL_GHDL_H
#define FTX_FORMATS_VHDL_GHDL_H
#include "formats/vhdl/sources.h"

typedef struct {
    const vhdl_unit *top;
    const char *standard; /* as GHDL names it; NULL for the latest that the files obey */
    string_vec generics;  /* NAME=VALUE */
} ghdl_request;

/* The files in these are copies: see ghdl_place. */
typedef struct {
    text gates;        /* the synthesised netlist: see gates.h */
    text declarations; /* of the elaborated design: see declarations.h. Empty if the simulator cannot elaborate it */
    const struct ghdl_runner *runner;
} ghdl_result;

/* Passes GHDL's warnings on, and fails with its first error. */
ghdl_result ghdl_run(vhdl_design *d, const ghdl_request *request);
/* Renews the gates after the sources have got insertions. False if GHDL fails on those. */
bool ghdl_run_again(vhdl_design *d, ghdl_result *result);
/* The netlist again, as it is before GHDL removes the gates that nothing reads. */
text ghdl_with_dead_gates(const ghdl_result *result);
/* Of text that begins "PATH:LINE:COLUMN", which *rest is moved past; NOWHERE if that is no file of the user's. A line
 * that vhdl_repair has changed has no column. */
place ghdl_place(const vhdl_design *d, const char **rest);

#endif
