#ifndef FTX_FORMATS_YOSYS_JSON_CELLS_H
#define FTX_FORMATS_YOSYS_JSON_CELLS_H
#include "base/json.h"
#include "formats/cells/cells.h"

/* Instances of modules that others define, in Yosys's JSON. The caller owns each result. */

json_t *json_of_parameter(pool *p, const cell_parameter *own);
/* Without pins. */
json_t *json_of_cell(pool *p, const cell_instance *cell);
/* Takes the bit over. */
void json_connect(pool *p, json_t *cell, const char *pin, const char *direction, json_t *bit);
/* The empty modules of a netlist's black boxes, as members of an object, each with a comma after it. */
void json_write_stubs(text *out, const netlist *n);

#endif
