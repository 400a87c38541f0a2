#ifndef FTX_CHECKER_SHIFTS_REBUILD_H
#define FTX_CHECKER_SHIFTS_REBUILD_H
#include "checker/symbolic/sat_sweeping.h"

/* Builds parts of a run's graph again, with some variables at constants or with equal vertices merged, and writes the
 * lemmas that tie the old to the new. They hold under a condition: each has the condition's negation as a literal. */
typedef struct rebuilder rebuilder;

/* Where the condition holds, so do the `implied` literals, which are of variables. */
rebuilder *rebuilder_of_case(pool *p, unroller *r, literal condition, const u32_vec *implied);
/* Its condition is true. The vertices below `settled` are not merged with others. */
rebuilder *rebuilder_sweeping(pool *p, unroller *r, uint32_t settled);

/* From x to its image. Unless `merge`, the vertices that are met for the first time stay as they are. */
equality rebuild(rebuilder *b, literal x, bool merge);
/* From the start of the first to the end of the second, under the condition. */
equality equality_joined(prover *pr, literal condition, equality first, equality second);

/* Writes its step of evidence. The hints are in the order of unit propagation, and may be NO_LEMMA. */
lemma lemma_by_hints(prover *pr, const literal clause[3], const lemma *hints, size_t count);

#endif
