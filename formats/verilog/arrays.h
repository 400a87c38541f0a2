#ifndef FTX_FORMATS_VERILOG_ARRAYS_H
#define FTX_FORMATS_VERILOG_ARRAYS_H
#include "netlist/arrays.h"

typedef struct {
    const char *name;
    u32_vec nodes;     /* none for a clock */
    const char *clock; /* the netlist's port that it takes, or NULL */
    bool is_output;
} array_module_port;

typedef struct {
    const char *body; /* from the list of ports to `endmodule` */
    VEC(array_module_port) ports;
} array_module;

/* A module that holds the array alone, in the forms from which synthesis infers RAM. `n` tells the clocks. */
array_module verilog_array_module(pool *p, const netlist *n, const array *a);

#endif
