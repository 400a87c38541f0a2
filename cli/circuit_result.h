#ifndef FTX_CLI_CIRCUIT_RESULT_H
#define FTX_CLI_CIRCUIT_RESULT_H
#include "cli/circuit_io.h"
#include "cli/output.h"
#include "lddl/term.h"

/* For the commands whose result is a circuit. */
typedef struct {
    netlist *netlist;
    const lddl_circuit *term; /* the same circuit, with its structure; may be NULL */
} circuit_forms;

/* Has a term if the file is LDDL and no option changes it. */
circuit_forms args_read_forms(const arguments *args, const char *path);
text forms_print(pool *p, circuit_forms circuit, const format *f);
/* Writes the text, and says so unless it went to standard output. Takes over `facts`, which --json adds to. */
void deliver_circuit(const arguments *args, circuit_target target, const netlist *n, const text *printed,
                     json_t *facts);
json_t *json_cost(pool *p, const netlist *n);

#endif
