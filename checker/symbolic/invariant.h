#ifndef FTX_CHECKER_SYMBOLIC_INVARIANT_H
#define FTX_CHECKER_SYMBOLIC_INVARIANT_H
#include "checker/core/classes.h"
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
} invariant;

typedef struct {
    uint32_t period, warmup;
    /* Without the solver, only what is equal gate for gate stays in a class: enough for logic that was copied. */
    bool use_solver;
    uint32_t conflicts; /* for `bad` or a class */
    bool certify;
} invariant_options;

/* With room for its slots, and no classes yet. */
invariant *invariant_new(pool *p, const netlist *n, const invariant_options *options);
/* NULL if the classes do not prove that `bad` is 0. Then *suspect may get the inputs that broke the proof. */
invariant *invariant_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options,
                          trace *suspect);

static inline const literal *invariant_phase(const invariant *inv, uint32_t phase) {
    return inv->slots[inv->warmup + phase];
}

#endif
