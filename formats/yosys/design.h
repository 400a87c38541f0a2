#ifndef FTX_FORMATS_YOSYS_DESIGN_H
#define FTX_FORMATS_YOSYS_DESIGN_H
#include "formats/cells/cells.h"
#include "formats/core/circuit_file.h"
#include "formats/hdl/facts.h"
#include "formats/yosys/job.h"

/* The modules of a Yosys JSON file. A module numbers its own bits, and its cells' pins hold those numbers. */
enum { BIT_0 = 1, BIT_1, BIT_X, BIT_Z, FIRST_BIT };

/* Attributes of wires, for choosing which of a bit's names its site gets. */
#define REGISTER_ATTRIBUTE "ftx_register"
#define ALIAS_ATTRIBUTE "ftx_alias"

/* Newer versions of Yosys may write a connection as a cell of this type. It is no site. */
#define WIRE_TYPE "$buf"

/* A cell with the pins I and Y, and one parameter: its name is the operator's, and its value a Verilog module. */
#define OPERATOR_TYPE "$__ftx_operator"

typedef enum { PORT_NONE, PORT_INPUT, PORT_OUTPUT, PORT_INOUT } port_direction;

/* One name of one bit. */
typedef struct {
    const char *name;
    net_id bit;
    port_direction direction;
    bool primary; /* the bit's driver has this name, and the others are aliases */
    bool kept, was_flattened;
    bool is_foreign; /* a hierarchical name, which Yosys has taken for a new wire */
    net_id level;    /* of a Liberty cell's inout pin: the bit that reads it, while `bit` drives it */
    place where;
} label;

typedef struct {
    declared_port declared;
    port_direction direction;
    size_t first_label, width;
    bool is_renamed; /* see RENAMED_ATTRIBUTE */
} design_port;

typedef struct {
    cell_instance cell;
    bool kept;
    const char *setting; /* its first attribute in capitals, as vendors write theirs; or NULL */
} design_cell;

typedef struct {
    proviso proviso;
    net_id condition;
    size_t label; /* from 1: it applies only to an instance that connects this bit of a port */
    net_id state; /* the flip-flop that it concerns, if any */
} design_proviso;

typedef struct {
    const char *name, *title; /* as the file has it, and as the source has it */
    place where;
    bool is_black_box, is_marked_top;
    bool is_from_liberty; /* its ports have no order */
    VEC(design_port) ports;
    name_table *port_names; /* numbered as the ports, from 1 */
    VEC(label) labels;      /* those of the ports first */
    size_t port_bits;
    VEC(declared_port) unusual;     /* the wires that are signed or numbered upward */
    VEC(cell_parameter) parameters; /* their defaults, or their values if Yosys has derived the module */
    VEC(design_cell) cells;
    VEC(design_proviso) provisos;
    u32_vec array_inputs, array_outputs; /* see builder_array_pin */
    net_id bit_count;
    array_use array_use;
    bool keeps_operators;
} design_module;

typedef struct {
    name_table *names;
    VEC(design_module) modules; /* numbered as the names, from 0 */
} design;

/* With a job, which wrote the text, places are those of the source files; else they are in the text itself. */
design *design_parse(pool *p, const char *file_name, const char *bytes, size_t size, const yosys_job *job);
/* Replaces the word-level operators and the memories by gates, and renumbers the bits of labels and pins where that
 * joins two. A memory's bits get labels after the others. A gate that Yosys made up goes if nothing reads it.
 * `only_type` is NULL, or the one type to replace. */
void design_lower(pool *p, design_module *m, const char *only_type);
/* The last step of parsing a module. */
void design_restore_routed_rams(pool *p, design_module *m);
/* NULL if the design has no such module, or only its ports. */
const design_module *design_find(const design *d, const char *name);
/* The port bit that a pin of an instance connects to; NULL if the port is too narrow. Fails if there is no such port.
 */
const label *design_pin(pool *p, const design_module *module, const cell_instance *cell, const cell_pin *pin);
/* Whether the instance connects the pins of a Liberty cell by position; `guess` then says what is assumed. */
bool design_guesses_order(pool *p, const design_module *module, const cell_instance *cell, proviso *guess);

typedef struct design_observer {
    void (*see)(struct design_observer *own, const design *d, const design_module *top, const circuit_file *file);
} design_observer;

/* The draft of the module with all its instances. `from_source` says that Yosys has just elaborated it. */
netlist *design_flatten(pool *p, const design *d, const design_module *top, const circuit_file *file, bool from_source);

typedef struct {
    const char *name;
    bool is_root; /* no other module has an instance of it */
    bool is_marked, in_main_file;
} top_candidate;

/* The position of the top module. Fails, and lists the candidates, if the options leave a doubt. */
size_t top_choose(pool *p, const circuit_file *file, const top_candidate *candidates, size_t count);

#endif
