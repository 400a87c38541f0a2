#ifndef FTX_CHECKER_LINEAR_INDUCTION_H
#define FTX_CHECKER_LINEAR_INDUCTION_H
#include "checker/linear/guess.h"
#include "checker/symbolic/invariant.h"

/* Proves the guess's classes, that each of the `hypotheses` is 0, and that `bad` is. The problem is the guess's with
 * more gates. The nodes that it shows constant on the way, such as syndromes, are added to the problem's probes.
 * NULL if it fails; then *is_weaker says whether a counterexample has changed the guess. */
invariant *linear_prove(pool *p, problem *q, linear_guess *guess, const u32_vec *hypotheses,
                        const invariant_options *options, bool *is_weaker);

#endif
