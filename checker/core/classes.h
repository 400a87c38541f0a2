#ifndef FTX_CHECKER_CORE_CLASSES_H
#define FTX_CHECKER_CORE_CLASSES_H
#include "faultsem/simulator.h"
#include "faultsem/unroller.h"

/* A guess at which cells are constant, equal or opposite. It only ever gets weaker. */
typedef struct {
    const netlist *net;
    const u32_vec *members; /* rising; the cells, or for signal correspondence gates too */
    /* For each cell, the node literal that it equals: of node 0, of an earlier cell that is its own leader, or of
     * itself. */
    uint32_t *leaders;
    uint32_t *position; /* by node: a cell's place among the cells */
    uint64_t *keys;
    hash_map parts;
} classes;

/* Every member is the constant that it is in lane 0 of `state`, or 0 if that is NULL. */
classes classes_new(pool *p, const netlist *n, const u32_vec *members, const lanes *state);
/* Each splits the classes that the given state breaks, and returns whether there were any. `values` is by node; with
 * `only`, cells that are not marked in it stay with their leaders. */
bool classes_refine_by_literals(classes *c, const literal *values, const bool *only);
bool classes_refine_by_lanes(classes *c, const lanes *state);

/* Enters a cycle in the most general state that the classes allow. */
void classes_enter(const classes *c, unroller *r);
void classes_draw_state(const classes *c, lanes *state, rng *random);
/* A variable or constant under the prover's counterexample in lane 0, and under its neighbours in the others. */
lanes around_counterexample(const prover *pr, literal x, uint64_t seed);

static inline bool leads_class(const classes *c, size_t cell) { return c->leaders[cell] / 2 == c->members->at[cell]; }

#endif
