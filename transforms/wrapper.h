#ifndef FTX_TRANSFORMS_WRAPPER_H
#define FTX_TRANSFORMS_WRAPPER_H
#include "base/text.h"
#include "transforms/transforms.h"

/* What a scheme builds around the core: first the blocks that feed it, then wrap_core, then the blocks that read it. */
enum { COPIES = 3 };

/* What an added cell is for. */
typedef struct {
    bool is_copy;   /* of a source's cell; or else it is the scheme's own, and a reset takes it to its start value */
    uint8_t copy;   /* under TMR */
    bool ignores_x; /* in a simulator it takes x as 0 */
    uint32_t source_cell; /* a position among the source's cells */
} cell_role;

/* How time redundancy resets the copies of a register. */
typedef struct {
    node_id constant;      /* that every reset stores; NO_NODE if they load what the core computes */
    const reset_port *pin; /* the reset that stays asynchronous; may be NULL */
    node_id pin_value;
} register_reset;

typedef struct {
    pool *pool;
    scheme scheme;
    const netlist *source;
    const tmr_options *options;
    lddl_circuit *result;
    netlist *added;
    name_id block; /* of the nodes being added */
    /* For each port of the source, the bus that stands for it: of names, and of added nodes. */
    u32_vec input_names, input_nodes, output_names, output_nodes;
    bus_id extra_names, extra_nodes;    /* outputs that the source does not have */
    bool triple_inputs, triple_outputs; /* those of macros always are */
    uint8_t *macro_copies;              /* for the name of each port: of the macro that has it, or 0 */
    bool *is_memory_pin;                /* likewise: that macro has a definition, and the pin is no clock */
    const bool *feeds_single_macro;     /* and nothing else: for each node of the source; may be NULL */
    bool *is_tripled;                   /* for each node of the source that is an input */
    u32_vec first_ports;  /* for each input of the source, the position of its first copy among the added ones */
    node_id *reset_ports; /* for each reset of the source */
    VEC(cell_role) roles; /* for each added cell */
    string_vec unprotected;
    /* Set by plan_resets, if the source has resets. */
    register_reset *registers;
    const reset_port *controller_pin;
    /* Set by wrap_core. */
    term_id cores;
    bus_id core_inputs, core_outputs;
    node_id first_after;
    VEC(bool) name_taken;
    text name;
} wrapper;

typedef struct {
    node_id at[COPIES];
} triple;

/* What one copy of the core reads or computes: a node for each port of the source, and one for each cell. */
typedef struct {
    node_id *ports, *cells;
} core_wires;

core_wires core_inputs_new(wrapper *w);
/* Places one copy of the core, or three. */
void wrap_core(wrapper *w, size_t copies, const core_wires *inputs, core_wires *outputs);

/* Whether TMR gives each copy a port of its own for this input, unless it is a pad. */
bool input_is_tripled(const wrapper *w, node_id input);
/* y becomes y_r0, and y[3] becomes y_r0[3]. */
const char *replica_name(const wrapper *w, const char *name, size_t copy);
/* Gives the result its macros, before any port is added. */
void copy_macros(wrapper *w);
bool is_macro_input(const wrapper *w, node_id input);
/* Whether it has a port or a vector of that name. */
bool source_has_port(const wrapper *w, const char *name);
/* Each port of the source gets one of these calls, in order. */
node_id add_input(wrapper *w, size_t input);
triple add_input_triple(wrapper *w, size_t input);
void add_output(wrapper *w, size_t output, node_id driver);
void add_output_triple(wrapper *w, size_t output, triple drivers);

/* "owner.role", or that with a number if it is taken. */
name_id role_name(wrapper *w, const char *owner, const char *role);
/* One site, in the current block. */
node_id add_gate(wrapper *w, const char *owner, const char *role, node_kind kind, node_id a, node_id b);
/* Each of these is a block of its own named "owner.role", as is its last gate, and every gate of it is a site. */
node_id add_cell(wrapper *w, const char *owner, const char *role, bool start);
node_id add_copy(wrapper *w, size_t source_cell, const char *role);
node_id add_mux(wrapper *w, const char *owner, const char *role, node_id select, node_id if_0, node_id if_1);
node_id add_xor(wrapper *w, const char *owner, const char *role, node_id a, node_id b);
node_id add_voter(wrapper *w, const char *owner, const char *role, triple votes);
/* What a copy of the source's cell latches: `next` while a reset is asserted, and otherwise `usual`. That takes a block
 * only if there are resets and they do not all store one constant. */
node_id add_reset_mux(wrapper *w, size_t source_cell, const char *role, node_id usual, node_id next);
/* Rounds of pairwise OR, which overwrite the terms; the constant 0 if there are none. */
node_id add_or_tree(wrapper *w, const char *owner, node_id *terms, size_t count);

/* For time redundancy, before anything is added. */
void plan_resets(wrapper *w);
/* Puts each copy's cells on its own ports, in a result that has the source's domains and no ticks yet. */
void triple_clocks(const wrapper *w, netlist *n);
/* Completes the flattened term, which is used up. */
hardened_circuit add_flip_flops(const wrapper *w, netlist *flat);

void wrap_tmr(wrapper *w);
void wrap_ttr(wrapper *w);
void wrap_dtr(wrapper *w);

#endif
