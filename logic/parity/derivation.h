#ifndef FTX_LOGIC_PARITY_DERIVATION_H
#define FTX_LOGIC_PARITY_DERIVATION_H
#include "logic/sat/prover.h"

/* Writes the lemmas of a step whose reasons are known: the caller names a handful of clauses, and then what follows
 * from them. Without a log it builds the vertices and does nothing else, so the step itself must be right. */
typedef struct derivation derivation;

/* Unused places hold LITERAL_0. */
enum { FACT_WIDTH = 3 };
typedef struct {
    literal at[FACT_WIDTH];
    lemma proof;
} short_clause;

derivation *derivation_new(pool *p, prover *pr);
/* Forgets the reasons named so far. */
void derivation_begin(derivation *d);
void derivation_use(derivation *d, short_clause known);
/* The equality holds unless `unless` does. */
void derivation_use_equality(derivation *d, equality e, literal unless);
void derivation_use_vertex(derivation *d, literal x);
/* Each makes its gates known to the verifier, and takes their definitions as reasons. */
literal derivation_and(derivation *d, literal a, literal b);
literal derivation_xor(derivation *d, literal a, literal b);
/* A literal to split on, if propagation does not do. Those named first are tried first. */
void derivation_may_split(derivation *d, literal x);

short_clause derive_clause(derivation *d, literal a, literal b, literal c);
equality derive_equality(derivation *d, literal from, literal to, literal unless);

#endif
