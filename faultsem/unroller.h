#ifndef FTX_FAULTSEM_UNROLLER_H
#define FTX_FAULTSEM_UNROLLER_H
#include "faultsem/and_form.h"
#include "faultsem/fault.h"
#include "logic/sat/prover.h"

/* Stands behind a node for one cycle, and acts if `when` holds. */
typedef struct {
    sabotage does;
    literal when;
    literal value; /* that it forces */
} saboteur;
/* Changes a value that is no glitch. `high` may be `low` unless the saboteur makes one. */
void saboteur_apply(aig *g, saboteur s, literal *low, literal *high);

/* A netlist run on literals, a cycle at a time. It writes to the prover's log the steps by which the verifier follows.
 */
typedef struct {
    const netlist *net;
    const and_form *forms;
    prover *prover;
    /* By node: surely 1 if `values` holds, maybe 1 if `high` does. They are one array unless a glitch is about. */
    literal *values, *high;
    literal *second_rail, *latched;
    node_id cursor, logged_cursor;
} unroller;

unroller unroller_new(pool *p, const netlist *n, const and_form *forms, prover *pr);
/* Each input is fresh, unless `frame` has the values of a cycle to take them from. The cells have been set. */
void unroller_enter(unroller *r, const literal *frame);
void unroller_enter_initial_state(unroller *r);
/* Gives the rest of this cycle two rails. */
void unroller_allow_glitches(unroller *r);
/* Evaluates up to the node before `to`. `guide`, unless NULL, has values that those gates had in some earlier cycle on
 * this graph; it saves looking them up again. */
void unroller_evaluate(unroller *r, node_id to, const literal *guide);
/* Likewise from the start of a cycle, if no node up to there is a site and each cell is as in the twin's `frame`. */
void unroller_adopt(unroller *r, node_id to, const literal *frame);
/* Evaluates up to the node, which then has the saboteur's value. */
void unroller_sabotage(unroller *r, node_id id, saboteur s);
void unroller_again(unroller *r);
/* What the cell latches once the cycle is evaluated: of a glitch, `choice`, or a new variable if that is NO_LITERAL. */
literal unroller_latched(unroller *r, node_id cell, literal choice);
/* Evaluates the rest, latches and enters the next cycle, as unroller_enter does. */
void unroller_next(unroller *r, const literal *frame);

/* Comes before anything else is written to the log. */
void unroller_catch_up(unroller *r);
void unroller_log(unroller *r, const char *step, size_t count, const uint32_t *numbers);
/* The lemmas show that the node's value is e.to. */
void unroller_merge(unroller *r, node_id id, equality e);
/* Merges the node if that can be proved. */
proof_outcome unroller_prove(unroller *r, node_id id, literal to, uint32_t conflicts);

/* The same cycles, evaluated on demand from the nodes that are asked for, where most of a design is never needed. Its
 * saboteurs force values, and belong to numbered faults, so that a node can be seen with only the first few acting. */
typedef struct on_demand on_demand;
enum { MOST_FAULTS = 4096 };
typedef struct {
    const netlist *net;
    aig *aig;
    uint32_t cycles;
    uint32_t *last_fault; /* by node: one more than the last fault that may force it, or 0; taken over */
    /* An input or an `x` in a cycle, or a cell in cycle 0. */
    literal (*source)(void *context, node_id id, uint32_t cycle);
    void *context;
} on_demand_options;
on_demand *on_demand_new(pool *p, on_demand_options options);
/* A node's value where, in that cycle, only the first `faults` faults act. All their saboteurs of that cycle, and all
 * saboteurs of earlier cycles, must have been given. */
literal on_demand_value(on_demand *u, node_id id, uint32_t cycle, uint32_t faults);
/* Calls come in the order of cycles, then faults; the later one wins. */
void on_demand_sabotage(on_demand *u, node_id id, uint32_t cycle, uint32_t number, saboteur s);

/* Of a node literal: twice a node, plus 1 for its inverse. */
static inline literal value_of(const literal *values, uint32_t node_literal) {
    return values[node_literal / 2] ^ (node_literal & 1);
}

#endif
