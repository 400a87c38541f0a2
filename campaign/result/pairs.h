#ifndef FTX_CAMPAIGN_RESULT_PAIRS_H
#define FTX_CAMPAIGN_RESULT_PAIRS_H
#include "faultsem/trace.h"

/* What a latent fault can do together with a second one. Faults are known by their `index`. */

/* All that it takes to repeat the run of a dangerous pair. */
typedef struct {
    const trace *found; /* by an engine; NULL if the inputs are those of a seed in one lane */
    uint64_t seed;
    uint32_t lane, cycles;
} pair_run;

typedef struct {
    uint32_t second;
    uint32_t cycles; /* as in a row */
    pair_run run;
} dangerous_pair;

typedef VEC(dangerous_pair) dangerous_pairs;

/* Of one latent fault. If it is examined, every second fault that is in neither list is proved harmless beside it. */
typedef struct {
    uint32_t fault;
    bool examined;
    dangerous_pairs dangerous; /* both rising */
    u32_vec open;
    uint32_t harmless;
    uint32_t by_structure, by_copy; /* of those: their cones do not meet; they lie in one redundant copy */
} latent_partners;

typedef struct {
    bool asked;
    string_vec wanted;           /* the globs of --pairs-of */
    uint32_t seconds;            /* the faults that may come second: neither safe, nor dangerous or unknown alone */
    uint32_t bridges;            /* that would be latent or second faults, and are left out */
    VEC(latent_partners) latent; /* rising */
} pair_result;

typedef struct {
    size_t examined, with_partner, without_partner; /* latent faults; the last have neither dangerous nor open pairs */
    uint64_t all, dangerous, open, harmless, unexamined, by_structure, by_copy; /* pairs */
} pair_counts;

pair_counts pairs_count(const pair_result *r);
/* The member "pairs" of a campaign's JSON: null unless they were asked for. */
struct json_t *pairs_json(const pair_result *r);

#endif
