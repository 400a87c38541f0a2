#ifndef FTX_CHECKER_SHIFTS_CASES_H
#define FTX_CHECKER_SHIFTS_CASES_H
#include "faultsem/problem.h"
#include "faultsem/unroller.h"

/* Proves literals of a run equal, by cases on its resets. */
typedef struct {
    unroller *run;
    u32_vec resets;   /* the variables that assert one, in any cycle so far */
    uint32_t settled; /* the vertices below this are common to both sides of all goals */
    uint32_t conflicts;
} case_prover;

typedef struct {
    equality claim; /* has its lemmas once it is proved */
    bool is_proved;
} goal;
typedef VEC(goal) goal_vec;

/* For the cycle that the run has just entered. */
void cases_note_resets(pool *p, case_prover *c, const problem *q);
/* Returns whether all are proved. */
bool cases_prove(pool *p, const case_prover *c, goal_vec *goals);
bool cases_prove_false(pool *p, const case_prover *c, literal x, lemma *proof);

#endif
