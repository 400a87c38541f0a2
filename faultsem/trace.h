#ifndef FTX_FAULTSEM_TRACE_H
#define FTX_FAULTSEM_TRACE_H
#include "faultsem/problem.h"
#include "netlist/signal.h"

/* All that the world decides in one cycle. */
typedef struct {
    bool *inputs;       /* in the order of the netlist's inputs */
    node_id site;       /* NO_NODE if nothing is struck */
    u32_vec latch_1;    /* rising; these cells latch 1 if a glitch reaches them, and all others 0 */
    u32_vec more_sites; /* rising; those above `site` that are struck at once with it */
} trace_cycle;

static inline size_t cycle_site_count(const trace_cycle *c) { return c->site == NO_NODE ? 0 : 1 + c->more_sites.count; }
static inline node_id cycle_site(const trace_cycle *c, size_t i) { return i ? c->more_sites.at[i - 1] : c->site; }
bool cycle_strikes(const trace_cycle *c, node_id site);
/* Both leave the copies of the cycle as they are. */
void cycle_add_site(pool *p, trace_cycle *c, node_id site);
void cycle_drop_site(pool *p, trace_cycle *c, node_id site);

/* A run from the initial state. */
typedef VEC(trace_cycle) trace;

/* Appends a cycle with all inputs 0 and no fault. The pointer lasts until the next call. */
trace_cycle *trace_extend(pool *p, trace *t, const netlist *n);
trace trace_copy(pool *p, const trace *t, const netlist *n);
size_t trace_fault_count(const trace *t);
/* The largest k that allows it: the fewest cycles, or ticks of a clock, between two of its faults. UINT32_MAX if it has
 * fewer than two. */
uint32_t trace_least_gap(const problem *q, const trace *t);

/* The plain semantics, a cycle at a time. Only what replays here counts as a counterexample. */
typedef struct {
    const netlist *net;
    fault_kind model;
    level *values; /* of each node, in the last cycle stepped */
    bool *state;   /* of each cell, in the order of the netlist's cells, for the next cycle */
} replay;

replay replay_start(pool *p, const netlist *n, fault_kind model);
void replay_step(replay *r, const trace_cycle *cycle);
void replay_step_fault_free(replay *r, const trace_cycle *cycle);

/* How many cycles of the trace it takes for `bad` to be 1 or a glitch; 0 if it never is, or if a fault before then
 * breaks the problem's rules. */
size_t trace_refutes_after(pool *p, const problem *q, const trace *t);

#endif
