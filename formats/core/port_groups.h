#ifndef FTX_FORMATS_CORE_PORT_GROUPS_H
#define FTX_FORMATS_CORE_PORT_GROUPS_H
#include "netlist/netlist.h"

/* In a module, an output cannot have the name of an input. So it gets _ and a number after its name, and this
 * attribute, which tells the reader to take them off again. */
#define RENAMED_ATTRIBUTE "ftx_renamed"

typedef struct {
    uint32_t port;
    int32_t index;   /* if the port is a vector */
    uint32_t enable; /* of the output that is a pad's value: the number of its enable among the outputs, from 1 */
} port_member;

/* A module's ports: as the source declared them, or else with bits named y[0], y[1], ... gathered in vectors. The
 * input and the two outputs of a pad are one member. */
typedef struct {
    VEC(declared_port) ports;
    bool has_clock; /* false if there is neither a clock nor a cell, or if the clocks are inputs */
    port_member clock, *inputs, *outputs, *held;
} port_groups;

static inline const char *port_direction_word(const declared_port *own) {
    return own->is_output ? "output" : own->is_pad ? "inout" : "input";
}

port_groups port_groups_new(pool *p, const netlist *n);
/* For each port, its name, or a new one if it is an output that shares its name with an input. */
const char **port_groups_names(pool *p, const port_groups *groups);

#endif
