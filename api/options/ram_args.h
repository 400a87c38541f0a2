#ifndef FTX_API_OPTIONS_RAM_ARGS_H
#define FTX_API_OPTIONS_RAM_ARGS_H
#include "api/options/circuit_result.h"
#include "formats/mapped/mapped.h"
#include "transforms/ram/memories.h"

/* The source of `transform`, with its memories as --ram asks for them. */
typedef struct {
    circuit_forms forms;
    planned_memories planned;
    const char *advice; /* an option that would save much, or NULL */
} memory_source;

memory_source args_read_memories(const arguments *args, const format *target, scheme chosen);
/* The two add to the text only if it has a line already. */
void report_memories(report *r, const arguments *args, const memory_source *source);
void report_single_ram_cells(report *r, string_vec names);
/* With --keep-cells: the names of the RAM cells that stay single. */
string_vec args_single_ram_cells(const arguments *args, const mapped_netlist *m);

#endif
