#ifndef FTX_PROPERTIES_OBLIGATION_H
#define FTX_PROPERTIES_OBLIGATION_H
#include "faultsem/problem.h"
#include "logic/aig/sequential.h"
#include "properties/assertion.h"
#include "properties/leaves.h"

/* An assertion as a circuit without cells, whose inputs are its variables and unknowns. */
typedef struct {
    const assertion *assertion;
    leaf_table *leaves; /* the variables come first */
    aig *aig;
    literal admitted;          /* the antecedent holds */
    literal fails, passes;     /* it does, and the consequent does not, or does */
    literal *strikes;          /* for each fault: the antecedent holds, and the fault forces something */
    const sequential *latches; /* NULL, but see endless.h; `passes` is then not set */
} obligation;

/* The same assertion always gives the same graph. */
obligation obligation_compile(pool *p, const assertion *a);
/* Whether a literal of the graph can be 1, as a problem without sites. *variables gets the vertex of each
 * input. */
problem problem_of_goal(pool *p, const obligation *o, literal goal, u32_vec *variables);

#endif
