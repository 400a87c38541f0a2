#ifndef FTX_LOGIC_ALGEBRA_ALGEBRA_H
#define FTX_LOGIC_ALGEBRA_ALGEBRA_H
#include "base/hash.h"
#include "logic/sat/prover.h"

/* What algebra has found in one graph, which may grow between calls. */
typedef struct {
    pool *pool;
    VEC(equality) bits; /* each replaces its `from`, on which no proved word rests */
    hash_map bit_of;    /* by the vertex of `from` */
    VEC(bool) is_below; /* by vertex: it is a bit of a proved word, or one is made from it */
    hash_map failures;  /* the pairs that were tried in vain */
    u32_vec difference; /* literals of variables under which two words differ that simulation took for equal */
} word_proofs;

typedef enum {
    ALGEBRA_NOTHING,
    ALGEBRA_PROVED,
    ALGEBRA_HAS_MORE,      /* some words were put off, since they are made from those that are now proved */
    ALGEBRA_NEEDS_OPERANDS /* nothing was tried */
} algebra_outcome;

static inline word_proofs word_proofs_new(pool *p) { return (word_proofs){p, .bit_of.pool = p, .failures.pool = p}; }

/* Looks below the roots for words that multipliers make twice, and proves them equal; but only if there is a multiplier
 * among the vertices from `first_new` on. The log may get lemmas even if nothing is proved.
 * With `is_operand`, it stops if the operands are made twice too, and marks their vertices in a new array. */
algebra_outcome algebra_prove_words(word_proofs *proofs, prover *pr, const u32_vec *roots, uint32_t first_new,
                                    bool **is_operand);
bool word_proofs_replace(const word_proofs *proofs, literal x, equality *e);

/* To rebuild such a vertex would lose the proof. */
static inline bool word_proofs_rest_on(const word_proofs *proofs, literal x) {
    return x / 2 < proofs->is_below.count && proofs->is_below.at[x / 2];
}

#endif
