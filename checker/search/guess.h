#ifndef FTX_CHECKER_SEARCH_GUESS_H
#define FTX_CHECKER_SEARCH_GUESS_H
#include "checker/search/induction_proof.h"
#include "checker/search/survey.h"

/* A guess at an invariant of a job's transition system. It only ever gets weaker. */
typedef struct guess guess;

/* NULL if one of its random runs fails; the job then has that run. */
guess *guess_new(pool *p, job *j, const survey *parts, simulator *s);
cube_vec guess_cubes(pool *p, const guess *g, const transition_system *s);
/* Takes in a state of the system, and some that follow from it. */
void guess_weaken(guess *g, const transition_system *s, const bool *state);
/* Whether the cube has one of the states that guess_weaken has been given. */
bool guess_has_left(const guess *g, const cube *c);

#endif
