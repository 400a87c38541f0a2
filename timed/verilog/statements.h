#ifndef FTX_TIMED_VERILOG_STATEMENTS_H
#define FTX_TIMED_VERILOG_STATEMENTS_H
#include "expr/parser.h"
#include "timed/verilog/source.h"

/* What the parser of modules takes from that of statements. */

/* Fails if a keyword comes next that is outside the subset. */
void verilog_refuse_unsupported(const parser *ps);
const token *verilog_parse_name(parser *ps);
/* With nothing in it unless # comes next. */
verilog_delay verilog_parse_delay(parser *ps);
/* What follows `initial`, or `always` and its like; NULL if none of these comes next. */
const verilog_statement *verilog_parse_block(parser *ps);

#endif
