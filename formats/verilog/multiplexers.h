#ifndef FTX_FORMATS_VERILOG_MULTIPLEXERS_H
#define FTX_FORMATS_VERILOG_MULTIPLEXERS_H
#include "netlist/netlist.h"

typedef struct {
    node_id select, choices[2];
} multiplexer;

/* Whether the gate is one. `names` is NULL for the gates that are written inside their reader, and only those are
 * taken apart. */
bool multiplexer_at(const netlist *n, const char *const *names, node_id id, multiplexer *found);

#endif
