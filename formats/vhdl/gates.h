#ifndef FTX_FORMATS_VHDL_GATES_H
#define FTX_FORMATS_VHDL_GATES_H
#include "formats/vhdl/sources.h"

/* GHDL's netlist of word-level gates, as `ghdl --synth --out=dump` prints it. A name is a path such as
 * "\lane.%2.\sum", of identifiers and of numbers that GHDL made up. */
typedef struct {
    const char *name, *type; /* "$add", or a module's name */
    place where;
    bool kept;
    u32_vec parameters;
    u32_vec inputs, outputs; /* nets; 0 is none */
} ghdl_gate;

typedef struct {
    const char *name;
    uint32_t width;
} ghdl_port;

typedef struct {
    const char *name;
    VEC(ghdl_port) inputs, outputs; /* an inout port is an output */
    bool has_generics, has_namesake;
    /* None in a component without an entity. The first stands for the ports: its outputs are the module's inputs. */
    VEC(ghdl_gate) gates;
} ghdl_module;

typedef struct {
    uint32_t width;
    uint32_t gate, position; /* of its driver in its module, and among that one's outputs */
    uint32_t module;
} ghdl_net;

typedef struct {
    VEC(ghdl_module) modules; /* the top first */
    VEC(ghdl_net) nets;
    name_table *names;
    u32_vec by_name;
} ghdl_netlist;

const ghdl_netlist *ghdl_parse_gates(const vhdl_design *d, const char *dump, size_t size);
const ghdl_module *ghdl_find_module(const ghdl_netlist *n, const char *name);

#endif
