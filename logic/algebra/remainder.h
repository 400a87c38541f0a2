#ifndef FTX_LOGIC_ALGEBRA_REMAINDER_H
#define FTX_LOGIC_ALGEBRA_REMAINDER_H
#include "logic/algebra/rewrite.h"
#include "logic/algebra/word_pairs.h"

/* Literals of the variables under which the two words differ, or none if the clues do not lead to such. */
u32_vec remainder_refute(pool *p, const aig *g, const word_pair *words, const clues *left);

#endif
