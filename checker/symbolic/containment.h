#ifndef FTX_CHECKER_SYMBOLIC_CONTAINMENT_H
#define FTX_CHECKER_SYMBOLIC_CONTAINMENT_H
#include "checker/symbolic/attempt.h"

/* As attempt_strikes, for a problem of period 1 whose faults need not be repaired within k cycles, since they are few
 * or k counts ticks. `progress` changes only if more sites are proved than it has. */
bool attempt_containment(pool *p, const structure *s, const attempt_options *options, site_sieve *sieve,
                         site_progress *progress, check_result *result);

#endif
