#ifndef FTX_NETLIST_MACROS_H
#define FTX_NETLIST_MACROS_H
#include "netlist/netlist.h"

/* The macros of a netlist: black boxes, and RAM and DSP blocks. One that is cut out leaves its pins behind as ports.
 * The pin A[3] of the instance u is the port "u:A[3]": an output if the macro reads it, and else an input, behind a
 * buffer that is the site "u.A[3]". Ports are recorded by name, so whatever keeps the ports keeps the macros. */

/* Ends the name of an input that stands for a value which nothing determines, not even in the fault-free run. */
#define ANY_VALUE_SUFFIX ":any"

typedef struct {
    name_id name;      /* of the macro's port */
    uint32_t position; /* in it, from the least significant bit */
    bool is_output;    /* of the macro */
    bool is_sampled;   /* an input that reaches no output before the clock's edge */
    bool is_clock;     /* as far as the type tells */
    name_id port;      /* of the netlist */
} macro_pin;

typedef struct {
    name_id name;  /* $1, $2 and so on if it is given by position */
    name_id value; /* binary digits, the most significant first, unless it is text */
    bool is_text;
    bool is_default; /* the instance does not give it */
} macro_parameter;

typedef struct {
    name_id name;
    uint32_t width;
    bool is_output;
} macro_port;

typedef struct {
    name_id name, type;
    name_id variant; /* the type, parameters and connected inputs: equal ones behave alike */
    bool has_model;  /* it need not have been cut */
    bool needs_stub; /* no tool knows the type without a declaration */
    /* Only of a memory that ftx has made: its Verilog module after the name, and whether TMR leaves one instance. TMR
     * votes what three instances give, or what one takes. */
    name_id definition;
    bool is_single;
    bool is_operator; /* its definition is no memory but a sum, a product or a comparison, which needs no voters */
    VEC(macro_parameter) parameters; /* in the order of their names */
    VEC(macro_port) ports;           /* in the order of their names, as are the pins */
    VEC(macro_pin) pins;             /* those that are connected, and are no x */
} macro;

/* What became of a macro that is not cut out, or no longer is. */
typedef struct {
    name_id name, type, treatment;
} macro_note;

/* Netlists share it, and its names are theirs. */
typedef struct macro_list {
    VEC(macro) cut;
    VEC(macro_note) notes;
    /* Names, once the macros are joined: of those that give a clock or a reset, which no fault strikes, and of the
     * inputs that stand for a macro's outputs, or feed only those. */
    u32_vec clock_sources, spared_inputs;
} macro_list;

static inline const char *macro_text(const netlist *n, name_id name) { return names_text(n->names, name); }
static inline size_t macro_count(const netlist *n) { return n && n->macros ? n->macros->cut.count : 0; }
/* An empty list for NULL. */
macro_list *macro_list_copy(pool *p, const macro_list *original);
/* The notes of another netlist, under the names of this one; NULL if it has none. */
macro_list *macro_notes_for(pool *p, netlist *n, const netlist *other);
/* Whether one that is cut out has a model. Takes NULL too. */
bool macros_have_models(const netlist *n);
/* Whether a macro that is cut out gives the input or the clock of that name. */
bool is_macro_output(const netlist *n, const char *name);
/* Whether an output of the macro is a clock or a reset of the circuit, as a PLL's is. */
bool macro_gives_clock(const netlist *n, const macro *m);
/* For each node, whether only the inputs of the `chosen` macros read it, through gates alone. */
bool *macro_feeders(pool *p, const netlist *n, const bool *chosen);
/* For each name so far, the node at the port that a macro has under that name; else NO_NODE. An output of a macro that
 * is a clock, or is held, has none. */
node_id *macro_port_nodes(pool *p, const netlist *n);
/* A view whose lists of ports lack those of the macros. All nodes stay. */
netlist macro_ports_hidden(pool *p, const netlist *n);

#endif
