#ifndef FTX_TESTS_PROPERTIES_ORACLE_H
#define FTX_TESTS_PROPERTIES_ORACLE_H
#include "base/text.h"

/* Seeded assertions on small circuits, and their meaning by plain enumeration of every run. It shares nothing with
 * properties/ or checker/, which see only the two texts. */
enum { ORACLE_VARIABLE_BITS = 3, ORACLE_ASSIGNMENTS = 1 << ORACLE_VARIABLE_BITS };

typedef struct {
    text blif, ftp; /* the variables are x, of two bits, and y */
    size_t faults;
    /* For each value of {y, x}: whether the antecedent holds in some run in which the consequent does not, or does. */
    bool fails[ORACLE_ASSIGNMENTS], passes[ORACLE_ASSIGNMENTS];
} oracle_case;

oracle_case oracle_case_of(pool *p, unsigned seed);

enum { ORACLE_LONGEST = 4 };
/* An assertion without a last cycle. Bit N of *failing_lengths says that it fails over N cycles, up to the longest. */
oracle_case oracle_endless_case_of(pool *p, unsigned seed, unsigned *failing_lengths);

#endif
