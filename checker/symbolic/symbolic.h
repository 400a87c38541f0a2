#ifndef FTX_CHECKER_SYMBOLIC_SYMBOLIC_H
#define FTX_CHECKER_SYMBOLIC_SYMBOLIC_H
#include "checker/core/job.h"

/* Looks for failing runs among the sites of groups that could not be proved. */
typedef struct site_sieve {
    void (*sift)(struct site_sieve *sieve, const u32_vec *suspects);
    bool *refuted;                           /* by node; these need no further tries */
    bool finished;                           /* nor does anything else */
    bool exhaustive;                         /* a site that fails does not end the work */
    void (*dig)(struct site_sieve *sieve);   /* looks harder, before a slow attempt at a proof; may be NULL */
    void (*shift)(struct site_sieve *sieve); /* tries equalities across time, where hashing fails; may be NULL */
} site_sieve;

/* Proves by twin runs that every fault is masked and repaired within k cycles, or where the problem
 * allows that, contained. Or it leaves the job undecided. It refutes
 * only what fails without a fault; the rest is up to the sieve. */
void symbolic_check(pool *p, job *j, site_sieve *sieve);

#endif
