#ifndef FTX_FAULTSEM_UNROLLER_H
#define FTX_FAULTSEM_UNROLLER_H
#include "logic/sat/prover.h"
#include "netlist/netlist.h"

/* Every node is and(a ^ in, b ^ in) ^ out. What is no gate reads itself. */
typedef struct {
    node_id a, b;
    uint8_t invert_in, invert_out;
} formula;

formula *formulas_of(pool *p, const netlist *n);

/* A netlist run on literals, a cycle at a time. It writes to the prover's log the steps by which the verifier follows.
 */
typedef struct {
    const netlist *net;
    const formula *formulas;
    prover *prover;
    /* By node: surely 1 if `values` holds, maybe 1 if `high` does. They are one array unless a glitch is about. */
    literal *values, *high;
    literal *second_rail, *latched;
    node_id cursor, logged_cursor;
} run;

run run_new(pool *p, const netlist *n, const formula *formulas, prover *pr);
/* Each input is fresh, unless `frame` has the values of a cycle to take them from. The cells have been set. */
void run_enter(run *r, const literal *frame);
void run_enter_initial_state(run *r);
/* Gives the rest of this cycle two rails. */
void run_allow_glitches(run *r);
/* Evaluates up to the node before `to`. `guide`, unless NULL, has values that those gates had in some earlier cycle on
 * this graph; it saves looking them up again. */
void run_evaluate(run *r, node_id to, const literal *guide);
void run_again(run *r);
/* Evaluates the rest, latches and enters the next cycle, as run_enter does. */
void run_next(run *r, const literal *frame);

/* Comes before anything else is written to the log. */
void run_catch_up(run *r);
void run_log(run *r, const char *step, size_t count, const uint32_t *numbers);
/* The lemmas show that the node's value is e.to. */
void run_merge(run *r, node_id id, equality e);
/* Merges the node if that can be proved. */
proof_outcome run_prove(run *r, node_id id, literal to, uint32_t conflicts);

/* Of a node literal: twice a node, plus 1 for its inverse. */
static inline literal value_of(const literal *values, uint32_t node_literal) {
    return values[node_literal / 2] ^ (node_literal & 1);
}

#endif
