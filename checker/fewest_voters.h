#ifndef FTX_CHECKER_FEWEST_VOTERS_H
#define FTX_CHECKER_FEWEST_VOTERS_H
#include "faultsem/problem.h"

typedef enum { VOTERS_ALL, VOTERS_LOOPS, VOTERS_LEAST, VOTER_POLICIES } voter_policy;
extern const char *const voter_policy_names[VOTER_POLICIES];

/* Which cells of a source TMR reads through voters. */
typedef struct {
    voter_policy policy;
    fault_rules rules;               /* that VOTERS_LEAST masks */
    bool triple_clock, triple_reset; /* and faults on those ports too */
    bool *unvoted;                   /* for each cell; NULL under VOTERS_ALL */
    size_t cells;                    /* that there was a choice about */
    size_t saved_by_structure, saved_by_proof;
} voter_plan;

/* `fixed` marks the cells that there is no choice about, and may be NULL. `wanted` has the policy and the faults. */
voter_plan voters_choose(pool *p, const netlist *source, voter_plan wanted, const bool *fixed);
/* The same without the proofs, which take time. */
voter_plan voters_by_structure(pool *p, const netlist *source, voter_policy policy, fault_rules rules,
                               const bool *fixed);

#endif
