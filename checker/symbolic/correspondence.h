#ifndef FTX_CHECKER_SYMBOLIC_CORRESPONDENCE_H
#define FTX_CHECKER_SYMBOLIC_CORRESPONDENCE_H
#include "checker/symbolic/invariant.h"

/* Signal correspondence (van Eijk): an invariant over gates as well as cells, for a netlist whose state was encoded
 * anew, so that its cells equal gates of the source. It is slower than invariant_find, and gives up after about
 * options->conflicts conflicts and calls of the solver in all. NULL if it does not prove that `bad` is 0. */
invariant *correspondence_find(pool *p, const problem *q, const and_form *forms, const invariant_options *options);

#endif
