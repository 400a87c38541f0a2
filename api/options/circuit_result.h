#ifndef FTX_API_OPTIONS_CIRCUIT_RESULT_H
#define FTX_API_OPTIONS_CIRCUIT_RESULT_H
#include "api/options/circuit_io.h"
#include "lddl/term.h"

/* For the commands whose result is a circuit. */
typedef struct {
    netlist *netlist;
    const lddl_circuit *term; /* the same circuit, with its structure; may be NULL */
} circuit_forms;

/* Has a term if the file is LDDL and no option changes it. Has no resets if the format to be written has none. */
circuit_forms args_read_forms(const arguments *args, const format *target);
/* The same, with those two of read_options. */
circuit_forms args_read_forms_with(const arguments *args, const format *target, const struct ram_choice *ram,
                                   struct design_observer *observer);
text forms_print(pool *p, circuit_forms circuit, const format *f);
/* Writes the text, or puts it into the JSON report. Returns whether a line should say that a file was written. */
bool deliver_text(report *r, const arguments *args, circuit_target target, const text *printed);
/* Writes the text, and adds to the report what was written, unless it went to standard output. */
void deliver_circuit(report *r, const arguments *args, circuit_target target, const netlist *n, const text *printed);
/* Prints the circuit and delivers it. */
report write_circuit(const arguments *args, circuit_target target, circuit_forms circuit);

#endif
