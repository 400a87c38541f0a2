#ifndef FTX_FORMATS_CELLS_CELLS_H
#define FTX_FORMATS_CELLS_CELLS_H
#include "formats/draft/builder.h"

/* The leaves of a mapped netlist: Yosys's gates and flip-flops, iCE40 cells, and cells that --liberty or --cells
 * describes. Each output of a combinational cell is one site, and so is a flip-flop's state. */

/* The position of a pin whose name has its index, as in "A[3]", or needs none. */
#define PIN_BY_NAME UINT32_MAX

typedef struct {
    const char *name;
    uint32_t position; /* in the port, from its least significant bit */
    net_id net;
} cell_pin;

typedef struct {
    const char *name;
    const char *value; /* binary digits, the most significant first, unless it is text */
    bool is_text;
} cell_parameter;

typedef struct {
    const char *type;
    const char *name; /* for an output whose net has none */
    place where;
    name_id block;
    bool incidental;   /* Yosys made it out of an expression */
    bool is_model;     /* it is no hardware, and only says where a value is unknown */
    bool keeps_x;      /* an x in its table is unknown, and not 0 as version 1 took it */
    start_value start; /* of a flip-flop whose type does not tell */
    bool set_wins;     /* in a flip-flop that has a set and a clear */
    VEC(cell_pin) pins;
    VEC(cell_parameter) parameters;
} cell_instance;

#endif
