#ifndef FTX_TIMED_VERILOG_VERILOG_H
#define FTX_TIMED_VERILOG_VERILOG_H
#include "formats/core/circuit_file.h"
#include "timed/design/design.h"

/* Verilog with delays and event controls. docs/timed-models.md has the subset and its meaning. */
timed_design *timed_verilog_parse(pool *p, const circuit_file *file);

#endif
