#ifndef FTX_CHECKER_SYMBOLIC_INVARIANT_H
#define FTX_CHECKER_SYMBOLIC_INVARIANT_H
#include "checker/core/classes.h"
#include "faultsem/simulator.h"
#include "faultsem/trace.h"

/* What holds in every fault-free run: `bad` is 0, and the classes hold in the cycles warmup + i * period. */
typedef struct {
    uint32_t period, warmup;
    classes classes;
    /* For each slot, a literal for each node: two nodes with one literal are proved equal in the cycles of that slot.
     */
    literal **slots;
    /* Equalities of other nodes in that slot, which the step assumes and keeps: their lines of evidence. */
    text hypotheses;
    uint32_t hypothesis_count;
    text base_steps, step_steps;
    bool has_products; /* that algebra has proved equal */
    /* By node, as checker/linear/columns.h has them. If not NULL, struck runs give the twin's merges to the solver. */
    const uint32_t *columns;
} invariant;

typedef struct {
    uint32_t period, warmup;
    /* Without the solver, only what is equal gate for gate stays in a class: enough for logic that was copied. */
    bool use_solver;
    uint32_t conflicts; /* for `bad` or a class */
    bool certify;
} invariant_options;

/* What the searches for an invariant share: a simulator to guess with, and the run that is to prove the guess. */
typedef enum { BASE, STEP } run_kind;
typedef struct {
    pool *pool;
    const problem *problem;
    const invariant_options *options;
    invariant *result;
    unroller run;
    prover_mark empty;
    u32_vec drivers; /* the literals of the cells when the run began, then of the inputs in each cycle */
    simulator *simulator;
    rng random;
} induction;

/* The result, which has no classes yet, is in `p`; the rest is in a new pool, for the caller to free. There is no
 * simulator yet. */
induction induction_new(pool *p, const problem *q, const and_form *forms, const invariant_options *options);
/* Forgets the last run, and enters the first cycle of another. Returns how many cycles that has. */
uint32_t induction_begin(induction *f, run_kind kind, bool is_logged);
/* Keeps the literals of cycle t, which is evaluated, in its slot, and enters the next. */
void induction_next(induction *f, run_kind kind, uint32_t t);
/* NULL if the classes do not prove that `bad` is 0. Then *suspect may get the inputs that broke the proof. */
invariant *invariant_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options,
                          trace *suspect);

static inline const literal *invariant_phase(const invariant *inv, uint32_t phase) {
    return inv->slots[inv->warmup + phase];
}

#endif
