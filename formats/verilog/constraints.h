#ifndef FTX_FORMATS_VERILOG_CONSTRAINTS_H
#define FTX_FORMATS_VERILOG_CONSTRAINTS_H
#include "base/text.h"

typedef struct synthesis_tool synthesis_tool;

/* By the file's extension. Fails if no tool has it. */
const synthesis_tool *constraints_tool_of(pool *p, const char *path);
/* Tells the tool to keep the instances of these modules apart. */
void constraints_write(text *out, const synthesis_tool *tool, const string_vec *modules);

#endif
