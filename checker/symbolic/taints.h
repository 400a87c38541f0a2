#ifndef FTX_CHECKER_SYMBOLIC_TAINTS_H
#define FTX_CHECKER_SYMBOLIC_TAINTS_H
#include "checker/symbolic/strike.h"

/* These cells are right for good once the clock has ticked so many times. */
typedef struct {
    uint32_t clock; /* its place among the problem's ticks */
    uint32_t level;
    u32_vec cells;
} rank;

/* A set of cells that may hold anything: no other cell comes to differ from the twin's, and `bad` stays 0. */
typedef struct {
    uint32_t number; /* in the evidence */
    uint32_t faults; /* it takes at least so many to get here */
    u32_vec cells;
    u32_vec lasting; /* those that have no rank */
    VEC(rank) ranks;
    text keeps[TWIN_KINDS]; /* the runs that show it closed */
    text *fades;            /* by phase and clock */
} taint;

typedef VEC(taint) taint_vec;

/* A cycle of a twin that stands for some cycles of all runs: one of the first, or any later one. */
typedef struct {
    twin_kind kind;
    uint32_t cycle;
} phase;

/* The twins of a problem whose period is 1. Lists of cells and sites are rising. */
typedef struct {
    pool *pool;
    const structure *structure;
    strike_options options;
    bool certify;
    VEC(phase) phases;
    fact_book facts;
    const twin *twins[TWIN_KINDS];
    striker *strikers[TWIN_KINDS];
    struct ticking *tickings; /* by phase and clock; each is made when it is first needed */
    size_t cycles_run;
} taint_prover;

taint_prover *taint_prover_new(pool *p, const structure *s, const strike_options *options, bool certify);
/* Whether the problem allows a fault after so many. */
bool allows_another_fault(const problem *q, uint32_t faults);
/* For how many cycles a strike is followed that is a run's fault of that number, from 1. */
uint32_t strike_length(const taint_prover *t, uint32_t faults);

/* An empty one for each phase. */
text *taint_logs(pool *p, const taint_prover *t);
/* Strikes the group in each phase, while the lasting cells of `before`, unless that is NULL, hold anything. Returns
 * whether `bad` stays 0; then *wrong has the cells that may differ afterwards, and `logs` by phase the steps. */
bool taint_strike(pool *p, taint_prover *t, const taint *before, const u32_vec *group, text *logs, u32_vec *wrong);
/* Adds to the taint's cells all that they reach, and ranks them if another fault may come. Returns whether `bad` stays
 * 0. */
bool taint_close(pool *p, taint_prover *t, taint *x);
/* For each node, whether the taint may reach it in a steady cycle. */
bool *taint_reach(pool *p, taint_prover *t, const taint *x);

/* Writes the taints to `out`, and adds the runs that they need to each twin's. */
void write_taints(text *out, const taint_prover *t, const taint_vec *taints, text runs[TWIN_KINDS]);

#endif
