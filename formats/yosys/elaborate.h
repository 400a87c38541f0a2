#ifndef FTX_FORMATS_YOSYS_ELABORATE_H
#define FTX_FORMATS_YOSYS_ELABORATE_H
#include "formats/yosys/design.h"

/* Runs `loading`, a script that leaves a design in Yosys, amends that design if the job follows the standard, runs
 * `lowering`, and maps word-level cells to gates and flip-flops. Nothing is shared. */
const design *yosys_map(pool *p, yosys_job *job, const char *loading, const char *lowering);

typedef struct {
    const char *type;
    const char *parameters; /* as Verilog writes them between #( and ) */
} wanted_module;

/* Writes the name as an escaped Verilog identifier; false if it cannot be one. */
bool put_escaped_name(text *out, const char *name);

/* Runs `reading`, a script that reads the sources, and elaborates the wanted modules, which it puts in `found`: NULL
 * for one that the sources lack. `early` and `extra` are script lines to run before the processes are lowered, and
 * before the mapping. */
const design *yosys_elaborate(pool *p, yosys_job *job, const char *reading, const char *early, const char *extra,
                              const wanted_module *wanted, size_t count, const design_module **found);

#endif
