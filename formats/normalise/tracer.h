#ifndef FTX_FORMATS_NORMALISE_TRACER_H
#define FTX_FORMATS_NORMALISE_TRACER_H
#include "formats/core/table.h"
#include "formats/normalise/steps.h"
#include "netlist/clocks.h"

/* What the parts of normalise_clock share. */

/* What a node carries, behind buffers, inverters and gates that ties make into such: twice an input, a cell, a gate or
 * the constant 0, plus one if it is inverted. */
typedef uint32_t origin;
enum { LOW, HIGH };

/* When a signal has one of its edges: at an edge of a clock's port, if an enable is 1. */
typedef struct {
    node_id port; /* 0 until it is traced */
    bool falling;
    node_id enable;
    bool is_gated;
    node_id divider; /* the last flip-flop on the way, or 0 */
    bool divider_rises;
} clock_edge;

typedef struct {
    clock_edge edge; /* at which it latches */
    bool is_being_traced;
    node_id data;   /* its input in the draft as it was read */
    origin gated;   /* for a latch that gates a clock, which is open while this is 0; else LOW */
    bool is_stored; /* such a latch, if what it holds is read too */
} traced_cell;

typedef struct {
    normaliser *normaliser;
    netlist *draft;
    node_id size; /* of the draft before any gate was added, and of the arrays by node */
    origin *origins;
    uint32_t *cell_number; /* of a cell and of what its readers read: the position, from 1 */
    traced_cell *cells;
    hash_map edge_numbers; /* by origin */
    VEC(clock_edge) edges;
    unsigned depth;
    node_id reset_enable; /* a flip-flop that enables a gate and has an asynchronous pin, or 0 */
    /* For the walk over one cone: */
    uint32_t *visit, walks;
    bool *reads_clock;
    truth_table *truths;
    node_id *copies;
} tracer;

static inline const cell_note *note_of(const tracer *t, node_id id) {
    return &t->normaliser->notes->cells.at[t->cell_number[id] - 1];
}
static inline traced_cell *traced(const tracer *t, node_id id) { return &t->cells[t->cell_number[id] - 1]; }
static inline node_kind origin_kind(const tracer *t, origin o) { return t->draft->nodes.at[o / 2].kind; }

/* origins.c */
tracer tracer_new(normaliser *s);
/* While `low`, an input's origin, is 0; LOW says nothing. */
origin *find_origins(const tracer *t, origin low);
/* The nodes that make the root in the same step, rising: gates, and at the ends inputs, cells and what is constant. */
u32_vec walk_cone(tracer *t, node_id root);
bool ends_cone(const tracer *t, node_id id);
/* The name of what drives a node, behind any aliases. */
const char *driver_name(const netlist *n, node_id id);
/* These append gates, unless a constant decides. */
node_id both_of(netlist *n, node_id a, node_id b);
node_id either_of(netlist *n, node_id a, node_id b);
node_id inverse_of(netlist *n, node_id a);
/* 0, but a glitch whenever the node is one. */
node_id glitch_of(netlist *n, node_id a);
/* A multiplexer that does not pass a glitch of its selector while the two agree. */
node_id choice_of(netlist *n, node_id select, node_id if_0, node_id if_1);

/* derived_clocks.c: finds the cell's edge, and puts the enable of a gated or divided clock before its input. */
const clock_edge *trace_clock(tracer *t, node_id cell);

/* gating_latches.c: makes a wire of each latch that gates a clock. */
void wire_gating_latches(tracer *t);

/* latches.c: gives every other latch the edge at which it can close, if there is just one. */
void clock_other_latches(tracer *t);

/* asynchronous_pins.c: records the draft's controls. */
void note_asynchronous_pins(const tracer *t);

/* domains.c: the draft's clock, or its domains and the domain of each cell. */
void name_clocks(tracer *t);
/* Whether two inputs are one port, or replicas of one. */
bool is_same_clock(const tracer *t, node_id one, node_id other);

#endif
