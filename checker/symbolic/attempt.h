#ifndef FTX_CHECKER_SYMBOLIC_ATTEMPT_H
#define FTX_CHECKER_SYMBOLIC_ATTEMPT_H
#include "checker/symbolic/strike.h"
#include "checker/symbolic/symbolic.h"

typedef struct {
    uint32_t lead;
    strike_options strikes;
    size_t patience; /* it gives up when this many single sites have failed */
    size_t most_strikes;
    bool whole_groups; /* or as soon as any group has */
    bool certify;
} attempt_options;

/* One try at striking every site in every cycle that needs it, on all cores. Groups that fail are halved. It keeps
 * `progress` up to date, and returns whether every site is proved; then the result has its method, its time of repair
 * and the evidence from the `timing` line on. */
bool attempt_strikes(pool *p, const structure *s, const attempt_options *options, site_sieve *sieve,
                     site_progress *progress, check_result *result);

#endif
