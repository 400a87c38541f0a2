#ifndef FTX_CHECKER_WITNESS_DONT_CARES_H
#define FTX_CHECKER_WITNESS_DONT_CARES_H
#include "checker/witness/matching.h"

/* Guesses what the hardened circuit has made of each of the source's don't-cares, and sets the witness's resolved
 * source, unless 0 will do for all. */
void dont_cares_resolve(pool *p, contract *c, const cell_matching *cells);

#endif
