#ifndef FTX_LDDL_TERM_H
#define FTX_LDDL_TERM_H
#include "netlist/netlist.h"

/* LDDL terms. A circuit owns all its buses and terms, which refer to each other by number and never change. */
typedef uint32_t bus_id;
typedef uint32_t term_id;
enum { EMPTY_BUS = 0 };

typedef enum { BUS_EMPTY, BUS_WIRE, BUS_PAIR } bus_kind;

typedef struct {
    bus_id left, right; /* of a pair; a wire keeps its label, a name or a node, in `left` */
    uint32_t listed;    /* how many buses were in the braces that made this pair, if any did */
    uint32_t depth;
    uint32_t size; /* wires and empty buses, up to UINT32_MAX */
    uint8_t kind;
} bus;

typedef VEC(bus) bus_vec;

bus_vec buses_new(pool *p);
bus_id bus_wire(pool *p, bus_vec *buses, uint32_t label);
bus_id bus_pair(pool *p, bus_vec *buses, bus_id left, bus_id right);
/* A balanced tree, the larger half on the left; the empty bus if there are none. */
bus_id bus_list(pool *p, bus_vec *buses, const bus_id *items, size_t count);
bus_id bus_of_labels(pool *p, bus_vec *buses, const uint32_t *labels, size_t count);

typedef enum {
    TERM_NOT,
    TERM_AND,
    TERM_OR,
    TERM_ID,
    TERM_FORK,
    TERM_SWAP,
    TERM_LSH,
    TERM_RSH,
    TERM_CELL,
    TERM_LOGIC,
    TERM_SEQUENCE,
    TERM_PARALLEL,
    TERM_USE, /* of a let, which is its one operand */
    TERM_KINDS
} term_kind;

extern const char *const term_keywords[TERM_KINDS]; /* NULL for a kind that has none */

static inline bool is_gate_term(term_kind kind) { return kind == TERM_NOT || kind == TERM_AND || kind == TERM_OR; }

/* The gates among a run of a netlist's nodes. They read only each other, constants and `inputs`. */
typedef struct {
    const netlist *store;
    node_id first, end;
    bus_id inputs, outputs; /* of nodes */
    const char *prefix;     /* goes before every name; may be NULL */
    name_id block;          /* if any, replaces the gates' own */
} leaf;

typedef struct {
    term_kind kind;
    uint32_t first_operand, operand_count;
    name_id name; /* of the let */
    leaf leaf;    /* a cell has only a store and inputs: nodes that give its names and start values */
    uint32_t line, column;
    uint32_t depth, gates, steps; /* with every let expanded, up to UINT32_MAX */
} term;

typedef struct {
    name_id name;
    term_id term;
} definition;

typedef struct {
    pool *pool;
    const char *file;
    const netlist *about; /* gives the name table, which every store shares, the title, the clock and the like */
    bus_vec buses;
    VEC(term) terms;
    u32_vec operands;
    VEC(definition) lets;
    bus_id inputs, outputs; /* of names */
    term_id body;
    uint32_t outputs_line, outputs_column;
} lddl_circuit;

lddl_circuit *lddl_new(pool *p, const netlist *about);
/* Fills in the operands and sizes of `t`, and fails if it is beyond the limits. */
term_id term_add(lddl_circuit *c, term t, const term_id *operands, size_t count);
static inline term_id term_operand(const lddl_circuit *c, const term *t, size_t position) {
    return c->operands.at[t->first_operand + position];
}

/* Calls body(p, argument) on a stack with room for a recursion this deep. */
void with_stack_for(pool *p, size_t depth, void (*body)(pool *, void *), void *argument);
/* How deep a recursion over the circuit's terms and buses can go. */
size_t lddl_depth(const lddl_circuit *c);

#endif
