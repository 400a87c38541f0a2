#ifndef FTX_TIMED_DESIGN_WORDS_H
#define FTX_TIMED_DESIGN_WORDS_H
#include "expr/syntax.h"
#include "timed/design/design.h"

/* Verilog's words of bits, as the model's integers. A word of a signed type is negative if its top bit is set. */

static inline int64_t word_mask(uint32_t width) { return (INT64_C(1) << width) - 1; }
/* The low bits of any integer, as a word of the type. */
timed_expr word_wrapped(timed_model *m, timed_expr value, value_type type);
timed_expr word_unsigned(timed_model *m, timed_expr value, uint32_t width);
/* Two to that power, which is not negative; beyond `most` it stays the same. */
timed_expr word_power_of_two(timed_model *m, timed_expr exponent, uint32_t most);
/* These shift a word of the type by an amount that is not negative. The second keeps the sign. */
timed_expr word_shifted_left(timed_model *m, timed_expr value, timed_expr amount, value_type type);
timed_expr word_shifted_right(timed_model *m, timed_expr value, timed_expr amount, value_type type);
timed_expr word_count_ones(timed_model *m, timed_expr value, uint32_t width);

typedef struct {
    value_type type;
    int64_t value;
    int64_t wildcards; /* the bits that are written ? or z */
    bool fills;        /* '0 or '1, which is as wide as its context */
} word_literal;

/* Fails for a fraction, and for x. */
word_literal word_of_literal(pool *p, const syntax *number);

#endif
