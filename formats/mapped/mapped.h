#ifndef FTX_FORMATS_MAPPED_MAPPED_H
#define FTX_FORMATS_MAPPED_MAPPED_H
#include "formats/yosys/design.h"

/* A mapped netlist with its cells as the file has them, in one flat module. Nets are numbered as a design's bits are:
 * BIT_0, BIT_1, BIT_X, BIT_Z, and the others from FIRST_BIT. */

typedef enum {
    CELL_LOGIC,
    CELL_FLIP_FLOP, /* one bit of state, on a clock */
    CELL_MACRO      /* any other state, or a cell with no model */
} cell_class;

#define NO_PIN UINT32_MAX

/* A function of some of a cell's pins, which are given by their places in its list. */
typedef struct {
    truth_table truth;
    size_t count;
    uint32_t pins[TABLE_PINS];
} pin_function;

/* How a flip-flop that can hold its value is made to load in every cycle, with the same effect. */
typedef struct {
    uint32_t data_pin;    /* NO_PIN if it never holds, or cannot be kept from it */
    pin_function input;   /* for the data pin; the cell's own output is among its pins */
    uint8_t tied, levels; /* of the pins of `input`, a bit for each */
} forced_load;

/* What cells with the same type, parameters, pins and constant pins do. */
typedef struct {
    cell_class class;
    port_direction *directions; /* for each pin */
    bool *floats;               /* for each pin: it is an output that may be z; NULL if the cell is ftx's own */
    bool has_function;          /* it is logic with one output and at most TABLE_PINS other pins */
    pin_function function;
    uint32_t clock_pin; /* of a flip-flop, or NO_PIN */
    bool has_register;  /* behind an output; it tells a pad's state from the free level of its pin */
    bool holds;
    forced_load load;
} cell_profile;

typedef struct {
    cell_instance cell;
    const cell_profile *profile;
} mapped_cell;

typedef struct {
    declared_port declared;
    port_direction direction;
    u32_vec nets; /* the least significant first */
} mapped_port;

typedef VEC(mapped_port) mapped_port_vec;

/* A module that the file declares without a body. */
typedef struct {
    const char *name;
    mapped_port_vec ports; /* each net is NO_NET */
    VEC(cell_parameter) defaults;
} mapped_stub;

typedef struct {
    pool *pool;
    const char *name;
    mapped_port_vec ports;
    VEC(mapped_cell) cells;
    string_vec net_names; /* for each net; NULL where it has none */
    VEC(mapped_stub) stubs;
    const netlist *as_read; /* the source, whose black boxes Verilog must declare; may be NULL */
} mapped_netlist;

mapped_netlist *mapped_new(pool *p, const char *name);
net_id mapped_net(mapped_netlist *m, const char *name);
static inline bool mapped_is_constant(net_id net) { return net < FIRST_BIT; }
/* The name of a port's bit, counted from the least significant. */
const char *mapped_port_bit(pool *p, const declared_port *declared, size_t position);

/* For each net, the initial value of the flip-flop that drives it, where the cell's type does not tell. */
const start_value *mapped_start_values(pool *p, const mapped_netlist *m);

/* Given as read_options.observer, this receives the cells of the design that is read. */
typedef struct {
    design_observer observer;
    pool *pool;
    mapped_netlist *result; /* stays NULL if the format has no cells, or the design is RTL */
} mapped_reader;
mapped_reader mapped_reader_new(pool *p);

/* Finds each cell's profile from the model that reading the design would give it. */
void mapped_find_profiles(mapped_netlist *m, const design *d, const circuit_file *file);

void mapped_write_json(text *out, const mapped_netlist *m);
void mapped_write_verilog(text *out, const mapped_netlist *m);

#endif
