#ifndef FTX_FORMATS_YOSYS_SOURCES_H
#define FTX_FORMATS_YOSYS_SOURCES_H
#include "formats/yosys/design.h"

/* What the two readers of source code share: Yosys's own, and slang. */

/* The design's files, each once. The main one is last, so that it sees the others' macros and packages. */
typedef struct {
    const char *path, *copy;
} source_copy;
typedef VEC(source_copy) source_vec;

source_vec sources_add(pool *p, yosys_job *job, const circuit_file *file);
bool is_system_verilog_name(const char *path);
/* As Verilog writes it. */
void put_parameter_value(pool *p, text *out, const setting *s);
/* The `early` and `extra` lines of yosys_elaborate that the options need. */
const char *sources_early_lines(const read_options *options);
const char *sources_extra_lines(const read_options *options);
/* Lists the job's doubts as made up, but for those of modules that are not `used`. */
void sources_report_doubts(pool *p, yosys_job *job, const name_table *used, netlist *n);

/* NULL if this Yosys has no read_slang. */
netlist *slang_read(pool *p, const circuit_file *file);

/* The options' Verilog files, and then those of the library folders that they or the main file need. */
string_vec sources_with_library(pool *p, const circuit_file *file);
/* Lists the design's statements where the options want them, or else warns that they are ignored. */
void sources_report_statements(pool *p, yosys_job *job, const read_options *options, const netlist *n);

#endif
