#ifndef FTX_LOGIC_AIG_WORDS_H
#define FTX_LOGIC_AIG_WORDS_H
#include "logic/aig/aig.h"

/* Arithmetic as gates. A word is `width` literals, least significant first; `out` overlaps no operand. */

literal bit_xor(aig *g, literal a, literal b);
literal bit_choice(aig *g, literal condition, literal if_1, literal if_0);

literal bit_majority(aig *g, literal a, literal b, literal c);

literal word_equal(aig *g, const literal *a, const literal *b, size_t width);
/* Whether the word, read as it is signed, is that number. */
literal word_is(aig *g, const literal *a, size_t width, bool is_signed, int64_t number);
literal word_less(aig *g, const literal *a, const literal *b, size_t width, bool is_signed);
/* a + b, or a - b; returns the carry, which in a subtraction says that a >= b. `out` may be an operand. */
literal word_add(aig *g, literal *out, const literal *a, const literal *b, size_t width, bool subtract);
void word_multiply(aig *g, literal *out, const literal *a, const literal *b, size_t width);
/* Rounds toward 0. The result is arbitrary where b is 0. */
void word_divide(aig *g, literal *out, const literal *a, const literal *b, size_t width, bool is_signed,
                 bool remainder);
void word_shift(aig *g, literal *out, const literal *a, size_t width, const literal *amount, size_t amount_width,
                bool left, literal fill);

#endif
