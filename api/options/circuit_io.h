#ifndef FTX_API_OPTIONS_CIRCUIT_IO_H
#define FTX_API_OPTIONS_CIRCUIT_IO_H
#include "api/options/command.h"
#include "certs/circuits.h"

/* For every command that reads circuits. */
extern const option input_options[];
/* The operands from `first` on, of which there are up to two, and how to read them. */
circuit_files args_circuit_files(const arguments *args, size_t first);
/* The same of the first operand alone. */
circuit_files args_circuit_file(const arguments *args);
/* The same, to be read with a start value for every cell: see netlist_start_zero. Those that ftx chooses are warned of.
 */
circuit_files args_started_circuit_file(const arguments *args);

/* -o and --to, for a command whose result is a circuit. */
extern const option output_options[];

typedef struct {
    const char *path; /* "-" for standard output */
    const format *format;
} circuit_target;

/* Fails now if the target cannot be written or is an input. Standard output gets LDDL unless --to says otherwise. */
circuit_target args_circuit_target(const arguments *args);

#endif
