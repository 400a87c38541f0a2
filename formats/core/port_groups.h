#ifndef FTX_FORMATS_CORE_PORT_GROUPS_H
#define FTX_FORMATS_CORE_PORT_GROUPS_H
#include "netlist/netlist.h"

typedef struct {
    uint32_t port;
    int32_t index; /* if the port is a vector */
} port_member;

/* A module's ports: as the source declared them, or else with bits named y[0], y[1], ... gathered in vectors. */
typedef struct {
    VEC(declared_port) ports;
    bool has_clock; /* false if there is neither a clock nor a cell */
    port_member clock, *inputs, *outputs, *held;
} port_groups;

port_groups port_groups_new(pool *p, const netlist *n);

#endif
