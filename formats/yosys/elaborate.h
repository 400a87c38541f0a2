#ifndef FTX_FORMATS_YOSYS_ELABORATE_H
#define FTX_FORMATS_YOSYS_ELABORATE_H
#include "formats/yosys/design.h"

/* The two ends of the script that yosys_finish runs. */
typedef struct {
    const char *loading, *mapping;
} yosys_scripts;

/* `loading` is a script that leaves a design in Yosys. If the job follows the standard, it is run and the design is
 * amended. */
yosys_scripts yosys_load(pool *p, yosys_job *job, const char *loading);
/* Runs `lowering` on that design, and maps word-level cells to gates and flip-flops. Nothing is shared. */
const design *yosys_finish(pool *p, yosys_job *job, yosys_scripts own, const char *lowering);
/* The `lowering` of a design that has processes; see yosys_elaborate. */
const char *yosys_lowering(pool *p, const char *early, const char *extra);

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
