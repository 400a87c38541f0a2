#ifndef FTX_FORMATS_VERILOG_PORTS_H
#define FTX_FORMATS_VERILOG_PORTS_H
#include "formats/verilog/identifiers.h"
#include "netlist/netlist.h"

/* The top module's ports, as Verilog. */
typedef struct {
    string_vec declarations; /* "input wire [7:0] x" */
    /* How the module refers to each bit. */
    const char *clock;              /* NULL if there is neither a clock nor a cell */
    const char **inputs, **outputs; /* NULL for the enable of a pad */
    bool *is_inout;                 /* for each output */
    node_id *enables;               /* for each output: its enable if it is the value of a pad, or else NO_NODE */
} top_ports;

top_ports top_ports_new(scope *s, const netlist *n);

#endif
