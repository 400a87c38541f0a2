#ifndef FTX_LOGIC_ALGEBRA_WINDOW_H
#define FTX_LOGIC_ALGEBRA_WINDOW_H
#include "logic/algebra/survey.h"

/* Short proofs by the SAT solver, which sees only the gates in which two sides differ. Failure refutes nothing. */
enum { MAJORITY_CLAUSES = 6 };

bool window_proves_majority(survey *s, literal x, const literal inputs[CUT_LEAVES], lemma proofs[MAJORITY_CLAUSES]);
/* `y` may be a constant. */
bool window_proves_equal(survey *s, literal x, literal y, equality *e);
/* The gates that window_proves_majority would take, or some number above `most`. */
uint32_t window_size(const survey *s, literal x, const literal inputs[CUT_LEAVES], size_t most);
/* Of the gates that only one of the two has, how many belong to the one with fewer. */
size_t window_smaller_side(const survey *s, literal x, literal y);

#endif
