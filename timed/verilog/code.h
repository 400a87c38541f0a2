#ifndef FTX_TIMED_VERILOG_CODE_H
#define FTX_TIMED_VERILOG_CODE_H
#include "timed/verilog/flat.h"

/* What a block does from some point until it next waits. */
timed_statement verilog_code_from_beginning(flat_design *f, process *block);
timed_statement verilog_code_after(flat_design *f, process *block, const remainder_of_block *rest);

#endif
