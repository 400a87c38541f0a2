#ifndef FTX_LOGIC_SAT_SOLVER_H
#define FTX_LOGIC_SAT_SOLVER_H
#include "logic/aig/aig.h"

/* An incremental SAT solver that lives as long as its pool and keeps to the pool's limits. Literals are written as the
 * graph's are, twice the variable plus 1 for a negation; variable 0 is false. */
typedef struct solver solver;
typedef enum { SOLVER_GAVE_UP, SOLVER_SATISFIABLE, SOLVER_UNSATISFIABLE } solver_answer;
#define NO_CONFLICT_LIMIT UINT32_MAX

solver *solver_new(pool *p, bool traces_proof);
void solver_add(solver *s, const literal *clause, size_t count);
/* The clauses of all AND vertices; each vertex is the variable of its number. */
void solver_add_graph(solver *s, const aig *g);
/* These two hold for the next call only. */
void solver_assume(solver *s, literal x);
void solver_constrain(solver *s, const literal *clause, size_t count);
solver_answer solver_solve(solver *s, uint32_t conflicts);
/* In all calls so far. */
size_t solver_conflicts(const solver *s);
bool solver_value(solver *s, literal x);
/* Whether the refutation needed this assumption. */
bool solver_needed(solver *s, literal assumed);

/* Takes the next step of the proof so far: a clause that follows by unit propagation, or one that is no longer needed.
 * Returns false if there is none. */
bool solver_next_step(solver *s, u32_vec *clause, bool *is_deletion);

#endif
