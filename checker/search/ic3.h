#ifndef FTX_CHECKER_SEARCH_IC3_H
#define FTX_CHECKER_SEARCH_IC3_H
#include "checker/core/job.h"

/* IC3 (Bradley; in the form of Een, Mishchenko and Brayton), for circuits that mask their faults without returning to
 * the fault-free state. It can be taken up again with a larger budget. */
typedef struct ic3 ic3;

ic3 *ic3_new(pool *p, const problem *q);
/* Works for about that many calls of the solver. A failing run is put in *found. */
verdict ic3_advance(ic3 *c, size_t calls, uint32_t conflicts, trace *found);
/* After "masked": the size of the invariant, and the evidence from its first `clause` line on. */
size_t ic3_clause_count(const ic3 *c);
void ic3_write_evidence(ic3 *c, text *out);

#endif
