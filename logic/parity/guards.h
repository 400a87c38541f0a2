#ifndef FTX_LOGIC_PARITY_GUARDS_H
#define FTX_LOGIC_PARITY_GUARDS_H
#include "logic/parity/derivation.h"

/* A guard is a literal that lets some vertices go wrong. What depends on one guard only equals its image, the same
 * gates without the fault, unless the guard holds. What depends on several is mixed. */
typedef struct guards guards;

typedef struct {
    equality with_image;
    literal guard; /* LITERAL_0 if it depends on none, and LITERAL_1 if it is mixed; then the image is itself */
} guarded;

guards *guards_new(pool *p, prover *pr, derivation *d);
void guards_declare(guards *g, literal guard);
/* Operands are visited before their readers. It begins derivations of its own. */
void guards_visit(guards *g, literal x);
guarded guards_of(const guards *g, literal x);
/* Whether the literal is constant whether or not its guard holds; then *e says so. */
bool guards_prove_constant(guards *g, literal x, equality *e);

/* The plain literals that are mixed, and those with one guard that these read. */
const u32_vec *guards_mixed(const guards *g);
const u32_vec *guards_exits(const guards *g);

#endif
