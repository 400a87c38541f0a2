#ifndef FTX_CHECKER_LEAST_K_H
#define FTX_CHECKER_LEAST_K_H
#include "checker/check.h"

/* Masking at k gives masking at any larger k, so two numbers say all that is known. */
typedef struct {
    uint32_t
        refuted; /* the largest k that is not masked; 0 if none is known, UINT32_MAX if one fault or none suffices */
    uint32_t masked; /* the smallest k that is masked; 0 if none is known */
    uint32_t k;      /* that the result is about: `masked` if there is one, else the largest that was asked for */
    check_result result;
    bool stopped; /* by a limit or an interrupt */
} least_k;

/* Starts at the problem's own k. Below a k that is masked, each try has a bounded budget. */
least_k least_k_find(pool *p, const problem *q, const check_options *options, uint32_t most_k);

static inline bool least_k_is_exact(const least_k *found) { return found->masked == found->refuted + 1; }

#endif
