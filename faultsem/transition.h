#ifndef FTX_FAULTSEM_TRANSITION_H
#define FTX_FAULTSEM_TRANSITION_H
#include "faultsem/trace.h"
#include "faultsem/unroller.h"

enum { REGION_BITS = 22 };

/* The problem as a plain transition system, in which variables choose the site and the latching. Its state is the
 * cells, then in unary the wait, the faults that may still come, and each clock's ticks before the next. The graph is
 * the one that docs/certificates.md gives for an inductive invariant. */
typedef struct {
    pool *pool;
    const problem *problem;
    u32_vec sites;
    size_t faults_left, ticks_due; /* where these counters begin */
    size_t state_size;
    unroller run;
    bool tallies;            /* any sites may be hit, and a tree of counters tells whether that is legal */
    const uint32_t *regions; /* by site, or NULL for one region: the sites of each are counted first */
} transition_system;

typedef struct {
    literal *inputs, *hits; /* by input; by site */
    literal *next;
    literal *region_hits; /* by region, if the system tallies: one of its sites is hit */
    literal bad;
    literal legal; /* the step stands for a cycle only if this holds; it is 1 unless the system tallies */
} step;

transition_system transition_new(pool *p, const problem *q, prover *pr);
/* A step that is not legal leads nowhere: its `bad` is 0, and it leaves the state as it is. */
step transition_total_step(transition_system *s, const literal *state);
/* Constants, or new variables. */
literal *transition_initial_state(const transition_system *s);
literal *transition_any_state(const transition_system *s);
step transition_step(transition_system *s, const literal *state);
/* Appends the cycle that the step stands for when the vertices have these values. */
void transition_record(const transition_system *s, const step *taken, const bool *values, pool *p, trace *t);
/* The problem as a circuit without faults, whose one output must stay 0: what a model checker takes. */
netlist *miter_of(pool *p, const problem *q);

#endif
