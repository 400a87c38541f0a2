#ifndef FTX_TIMED_DESIGN_TRANSLATE_H
#define FTX_TIMED_DESIGN_TRANSLATE_H
#include "timed/design/words.h"

typedef struct {
    uint32_t position; /* among the design's signals */
    int64_t mask;
} signal_bits;
typedef VEC(signal_bits) signal_bits_vec;

/* Translates the expression language into a model's expressions, by Verilog's rules for widths and signs. */
typedef struct {
    const timed_design *design;
    timed_model *model;   /* the design's, or a copy */
    const char *scope;    /* what comes before each name: "" or "u1.u2." */
    bool in_property;     /* $rose and its like are known, and 7/2 is a fraction of time */
    bool entered;         /* a latch gives the state that the step enters */
    timed_expr reached;   /* holds where the expression is evaluated at all */
    u32_vec before;       /* statements to run first, for errors such as a division by 0 */
    u32_vec memories;     /* statements to run at the head of every step, for $rose and its like */
    signal_bits_vec read; /* but for parameters */
    unsigned depth;
} translator;

translator translator_of(const timed_design *d, timed_model *m, const char *scope);
/* The statements of `before`, which is then empty. */
timed_statement translate_before(translator *t);

/* Gives 0 or 1. */
timed_expr translate_condition(translator *t, const syntax *s);
value_type translate_type(translator *t, const syntax *s);
/* The value in a context whose type is at least as wide as its own. */
timed_expr translate_as(translator *t, const syntax *s, value_type context);
/* The value that a variable of the type gets from it. */
timed_expr translate_assigned(translator *t, const syntax *s, value_type target);
/* The type in which two values are compared. */
value_type type_of_both(value_type a, value_type b);

/* These fail unless it is constant. `what` is such as "a delay". */
int64_t translate_constant(translator *t, const syntax *s, const char *what);
rational translate_time(translator *t, const syntax *s, const char *what);
/* Whether a decimal fraction, or a parameter that is one, is part of it. */
bool translate_has_fraction(translator *t, const syntax *s);

/* Some bits of a signal. */
typedef struct {
    const design_signal *signal;
    timed_expr offset; /* of the lowest, from 0 */
    uint32_t width;
    bool whole;
} signal_part;

/* Fails unless it is a name, perhaps with a selection. The signal does not count as read. */
signal_part translate_part(translator *t, const syntax *s);
/* All of the signal, unless the offset is constant. */
signal_bits translate_bits_of(const translator *t, signal_part part);

#endif
