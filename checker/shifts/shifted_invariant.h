#ifndef FTX_CHECKER_SHIFTS_SHIFTED_INVARIANT_H
#define FTX_CHECKER_SHIFTS_SHIFTED_INVARIANT_H
#include "checker/core/job.h"
#include "checker/shifts/cases.h"
#include "checker/shifts/pairing.h"
#include "checker/symbolic/invariant.h"

/* Of a problem with auxiliary gates: a cell equals the foreseen value of its shadow, or a foreseen alarm is 0. */
typedef struct {
    node_id node;
    uint32_t equals; /* a node literal */
    bool is_pair;
} hypothesis;

typedef struct {
    job *job; /* extended by those gates */
    const and_form *forms;
    invariant *invariant; /* its slots are not filled in */
    VEC(hypothesis) hypotheses;
    uint32_t conflicts;
} shifted_invariant;

/* Proves as much of the guess as is inductive. Returns NULL unless that shows that `bad` is 0 without faults. With
 * `foresees_alarms` it also claims that `bad` and the silent cells stay 0 while the delay lines run empty. */
shifted_invariant *shifted_invariant_prove(pool *p, const job *j, const pairing *guess, bool foresees_alarms);

/* For a run that has entered the general state of the classes: assumes the hypotheses, and gives each paired cell its
 * shadow's foreseen value. */
void shifted_invariant_assume(const shifted_invariant *s, case_prover *c);

#endif
