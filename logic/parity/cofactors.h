#ifndef FTX_LOGIC_PARITY_COFACTORS_H
#define FTX_LOGIC_PARITY_COFACTORS_H
#include "logic/parity/derivation.h"

/* What multiplexers pass on in one case, which is a stack of assumed literals. */
typedef struct cofactors cofactors;

cofactors *cofactors_new(pool *p, prover *pr, derivation *d);
/* The literal is one that the case leaves open. */
void cofactors_assume(cofactors *c, literal x);
void cofactors_retract(cofactors *c);
/* 1 unless all that is assumed holds. */
literal cofactors_otherwise(const cofactors *c);

/* A constant or an older literal that equals x in this case, or else x. */
literal cofactor_of(cofactors *c, literal x);
/* Holds unless cofactors_otherwise does. It begins derivations of its own. */
equality cofactor_prove(cofactors *c, literal x);

#endif
