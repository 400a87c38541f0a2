#ifndef FTX_NETLIST_NETLIST_H
#define FTX_NETLIST_NETLIST_H
#include "base/names.h"

/* The flat circuit that every engine works on. Nodes 0 and 1 are the constants, and the only ones; a gate's operands
 * come before it, so one pass evaluates a cycle. */
typedef uint32_t node_id;
enum { CONSTANT_0, CONSTANT_1 };
#define NO_NODE UINT32_MAX

enum { MOST_GATES = 10000000, MOST_NODES = 4 * MOST_GATES, DEEPEST_NESTING = 100000, MOST_DOMAINS = 1000 };

typedef enum { NODE_CONSTANT, NODE_INPUT, NODE_CELL, NODE_BUF, NODE_NOT, NODE_AND, NODE_OR } node_kind;

typedef struct {
    node_id a, b;    /* operands; b equals a in a buffer or a NOT; a cell latches a, which may be any node */
    name_id name;    /* every site and input has one, which no other node has */
    name_id block;   /* the instance that holds it, such as "cpu.alu"; none at the top */
    uint16_t domain; /* of a cell or a tick, from 1; see clocks.h */
    uint8_t kind;
    bool site : 1;
    bool start : 1;       /* of a cell; also the value of a constant */
    bool unknown : 1;     /* a cell that has no initial value, or a buffer of 0 that stands for an `x` */
    bool true_latch : 1;  /* a cell of a latch that no flip-flop can stand for in hardware */
    bool clock_level : 1; /* an input that is a clock's port, read as data */
    uint8_t replica : 2;  /* of a cell: which of the suffixes its clock's port has, from 1 */
    bool off_clock : 1;   /* a cell of a latch whose enable comes from logic, and so from no clock's port */
} node;

typedef struct {
    name_id name; /* may be a node's name too */
    node_id node;
} port;

/* In a circuit that is read whole, the readers of a cell with an asynchronous control read a buffer that has the cell's
 * name and this suffix. */
#define AS_READ_SUFFIX " as read"

/* A port as a Verilog module declares it. The bits of a vector are named "name[index]". */
typedef struct {
    const char *name;
    int32_t left, right; /* [left:right] */
    bool is_vector, is_signed, is_output;
    bool is_pad; /* see pads.h; it is an inout unless it is an output */
} declared_port;

/* An input that --reset names. */
typedef struct {
    node_id node;
    bool level; /* at which it is asserted */
} reset_port;

/* A flip-flop's pin that sets, clears or loads it. The netlist's gates model its effect, on what the cell latches and,
 * if it is asynchronous, on what the cell's readers see; this record is for writing the flip-flop as it was. */
typedef struct {
    node_id cell, node;
    node_id value;    /* what it stores: a constant, but for an asynchronous load */
    bool level;       /* of the node, at which it acts */
    bool synchronous; /* readers record none such */
} cell_control;

typedef VEC(cell_control) control_vec;

/* One edge of one clock port. */
typedef struct {
    const char *port;
    bool falling;
    node_id wire; /* only after netlist_wire_clocks */
} clock_domain;

typedef VEC(clock_domain) domain_vec;

/* The site whose glitch is a wrong edge of a clock; see faultsem/clock_faults.h. */
typedef struct {
    const char *name, *port;
    bool is_replica, is_from_macro;
} clock_site;

/* A port bit that --tie or netlist_hold_resets holds at one value. It is no input: a buffer of that constant has its
 * name. */
typedef struct {
    const char *name;
    bool value;        /* a reset is held inactive, so its active level is !value */
    bool is_reset;     /* asserting it gave the cells their start values */
    bool asynchronous; /* it reaches a flip-flop's asynchronous pin */
} held_port;

/* Cells of a mapped netlist that are no sites. */
typedef struct {
    size_t count;
    const char *reason; /* "in the clock tree" */
} unstruck_cells;

typedef struct {
    pool *pool;
    name_table *names;
    const char *name;
    const char *file;  /* that it was read from; may be NULL */
    const char *clock; /* the file's clock port, which is no input; NULL if it names none, or has domains */
    bool falling_edge;
    domain_vec domains;                /* none if all flip-flops take the same edge of one clock */
    size_t gated_cells, divided_cells; /* flip-flops whose gated or divided clock has become an enable */
    VEC(clock_site) clock_sites;
    VEC(declared_port) declared; /* in the file's order, the clock and held ports too; empty if it has bits only */
    VEC(held_port) held;
    VEC(reset_port) resets;
    uint32_t reset_cycles; /* see resets_simulate; 0 if it never had a reset */
    bool reset_once;       /* the resets are not asserted again */
    bool powers_up;        /* the start values are those before the resets, and an unknown cell holds any value */
    control_vec controls;  /* in the order of the cells; of one cell's, the first wins */
    /* Only if it was read whole from Verilog or Yosys: the inner vectors that are signed or numbered upward, and the
     * names of buffers that stand for their operand's very net, so that what reads them reads the operand. */
    VEC(declared_port) inner;
    u32_vec merged_names;
    VEC(node) nodes;
    u32_vec inputs, cells; /* in node order */
    VEC(port) outputs;
    string_vec assumptions;    /* how the file became this circuit, as phrases for a verdict: "en is tied to 1" */
    string_vec made_up;        /* those of them that ftx had to choose: "q starts at 0 (unknown in a.blif)" */
    u32_vec start_assumptions; /* the positions of the assumptions that give a cell its start value */
    VEC(unstruck_cells) unstruck;
    struct macro_list *macros; /* see macros.h; NULL if it has none */
} netlist;

netlist *netlist_new(pool *p, const char *name);
/* Shares the original's names, so the original's pool must last as long and be used by the same thread. */
netlist *netlist_copy(pool *p, const netlist *original);
/* An empty netlist that shares the original's names in the same way, and has its title, clock, declared and held
 * ports, and assumptions. It has no `resets` or `controls`, which refer to nodes. */
netlist *netlist_like(pool *p, const netlist *original);

/* Adds a phrase, which must last as long as the netlist, to both lists. */
void netlist_make_up(netlist *n, const char *phrase);

/* Appends any node but a constant. The other functions are short for this one. */
node_id netlist_add(netlist *n, node added);
node_id netlist_input(netlist *n, name_id name);
/* A site that latches itself until netlist_latch says otherwise. */
node_id netlist_cell(netlist *n, name_id name, bool start);
void netlist_latch(netlist *n, node_id cell, node_id next);
void netlist_output(netlist *n, name_id name, node_id driver);

/* Nameless, and no sites. Nothing is simplified or shared: each call adds the gates of its formula. */
node_id netlist_buf(netlist *n, node_id a);
node_id netlist_not(netlist *n, node_id a);
node_id netlist_and(netlist *n, node_id a, node_id b);
node_id netlist_or(netlist *n, node_id a, node_id b);
node_id netlist_xor(netlist *n, node_id a, node_id b);
node_id netlist_mux(netlist *n, node_id select, node_id if_0, node_id if_1);
node_id netlist_maj(netlist *n, node_id a, node_id b, node_id c);
/* A nameless cell that is no site. */
node_id netlist_delay(netlist *n, node_id next, bool start);

static inline bool is_binary(const node *v) { return v->kind == NODE_AND || v->kind == NODE_OR; }
static inline bool is_logic(const node *v) { return is_binary(v) || v->kind == NODE_NOT; }
static inline bool is_gate(const node *v) { return is_logic(v) || v->kind == NODE_BUF; }
static inline bool has_operand(const node *v) { return is_gate(v) || v->kind == NODE_CELL; }
static inline unsigned node_arity(const node *v) { return (unsigned)has_operand(v) + is_binary(v); }
static inline node_id node_operand(const node *v, unsigned pin) { return pin ? v->b : v->a; }
static inline node_id netlist_size(const netlist *n) { return (node_id)n->nodes.count; }
/* "" if it has none. */
const char *node_name(const netlist *n, node_id id);
bool netlist_has_blocks(const netlist *n);
/* The instance that holds the node, or "" at the top. In a netlist without blocks the hierarchy may survive in the
 * names. */
const char *node_module(pool *p, const netlist *n, node_id id, bool has_blocks);
const char *output_name(const netlist *n, size_t output);
/* For each name_id so far, the node that has that name, or NO_NODE. */
node_id *netlist_nodes_by_name(pool *p, const netlist *n);

/* The named buffers that carry the node's value. */
u32_vec netlist_aliases(pool *p, const netlist *n, node_id original);
/* A view of the netlist's controls. */
control_vec netlist_controls_of(const netlist *n, node_id cell);
/* The same control, as the node behind any buffers and inverters drives it. */
cell_control control_behind_inverters(const netlist *n, cell_control control);
/* Names apart. */
bool nodes_equal(const node *x, const node *y);
/* The same nodes, sites and outputs. */
bool netlist_equal_but_for_names(const netlist *a, const netlist *b);
/* With the same names too. */
bool netlist_equal(const netlist *a, const netlist *b);

#endif
