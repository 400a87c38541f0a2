#ifndef FTX_LOGIC_ALGEBRA_WORD_PAIRS_H
#define FTX_LOGIC_ALGEBRA_WORD_PAIRS_H
#include "logic/algebra/adders.h"

/* Two words that simulation does not tell apart, each from the top down. */
typedef struct {
    u32_vec bits, partners;
    uint32_t level; /* of its deepest bit */
} word_pair;
typedef VEC(word_pair) word_pair_vec;

/* Those that come from a tree of adders, and so are hard for the SAT solver. Inner ones come first. */
word_pair_vec word_pairs_find(pool *p, const adders *a);
/* By vertex, the logic that makes the operands of those words; NULL if no two of its gates seem equal. */
bool *operands_made_twice(pool *p, const adders *a, const word_pair_vec *pairs);

#endif
