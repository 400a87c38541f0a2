#ifndef FTX_LOGIC_ALGEBRA_RANGE_H
#define FTX_LOGIC_ALGEBRA_RANGE_H
#include "logic/algebra/polynomial.h"

/* The value of a word whose bits are listed from the top down. */
term_vec terms_of_word(pool *p, const u32_vec *bits, bool is_signed);

/* The word is congruent to `value` modulo 2 to its width. If the bounds of both show that they differ by just one
 * multiple of the modulus, returns the polynomial that is therefore 0; otherwise no terms. */
term_vec range_equation(pool *p, const term_vec *word, const polynomial *value);

#endif
