#ifndef FTX_CLI_CIRCUIT_IO_H
#define FTX_CLI_CIRCUIT_IO_H
#include "cli/command.h"
#include "formats/formats.h"

/* For every command that reads circuits. */
extern const option input_options[];
netlist *args_read_circuit(const arguments *args, const char *path);
/* The same, with every signal that the file names, even one that no output depends on. */
netlist *args_read_whole_circuit(const arguments *args, const char *path);
/* The same, with a start value for every cell: see netlist_start_zero. Those that ftx chooses are warned of. */
netlist *args_read_started_circuit(const arguments *args, const char *path);
/* The circuit, which may be NULL, as --reset-once --start-zero would give it. */
netlist *args_after_reset(const arguments *args, const netlist *n, bool whole);

typedef struct {
    netlist *source, *hardened;
} circuit_pair;

/* Options such as --reset and --param then apply to whichever circuit has that name. `hardened` may be NULL. */
circuit_pair args_read_pair(const arguments *args, const char *source, const char *hardened);

/* -o and --to, for a command whose result is a circuit. */
extern const option output_options[];

typedef struct {
    const char *path; /* "-" for standard output */
    const format *format;
} circuit_target;

/* Fails now if the target cannot be written or is an input. Standard output gets LDDL unless --to says otherwise. */
circuit_target args_circuit_target(const arguments *args);

#endif
