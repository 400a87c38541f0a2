#ifndef FTX_TIMED_DESIGN_DESIGN_H
#define FTX_TIMED_DESIGN_DESIGN_H
#include "base/names.h"
#include "expr/lexer.h"
#include "timed/model/model.h"

/* What a reader gives: a timed model, and the names by which the user's expressions know its parts. */

enum { INTEGER_WIDTH = 32, WIDEST_WORD = 60 };

typedef struct {
    uint32_t width;
    bool is_signed;
} value_type;
#define INTEGER_TYPE ((value_type){INTEGER_WIDTH, true})

typedef enum {
    SIGNAL_PLAIN,
    SIGNAL_LATCH,     /* `value` is the state that a step leaves, and `entered` the one that it enters */
    SIGNAL_PARAMETER, /* a constant, which runs do not show */
    SIGNAL_FRACTION   /* a parameter that is `fraction`, and can only be a time */
} signal_kind;

typedef struct {
    const char *name;
    signal_kind kind;
    bool is_alias; /* runs show its values under another name */
    bool is_event; /* 1 in the steps that trigger it, each of which is a rise */
    timed_expr value, entered;
    timed_expr unset; /* holds while it has no value */
    timed_expr moves; /* the automaton whose output it is changes its state in this step */
    rational fraction;
    string_vec value_names; /* of 0, 1, ...; empty for a number */
    value_type type;
    int64_t left, right; /* the indices of its bits, as in [left:right] */
} design_signal;

/* TESLA from the comments of one instance of a module. */
typedef struct {
    const char *scope; /* "" or "u1.u2." */
    token_vec tokens;
} embedded_tesla;

typedef struct {
    timed_model *model;
    name_table *names;
    VEC(design_signal) signals; /* the one with name number n is at n - 1 */
    /* The steps in which signals have values, and those of them that properties see. Only step 0 may be left out. */
    timed_expr valued, observed;
    VEC(embedded_tesla) tesla;
    string_vec assumptions; /* what the reader had to choose */
} timed_design;

/* With the model's own signals, and every step observed. */
timed_design *design_new(timed_model *m);
/* Returns its position. If both indices are 0, the bits count from 0. Fails if the name is taken. */
uint32_t design_add_signal(timed_design *d, place where, design_signal signal);
/* NULL if there is none. It moves when a signal is added. */
design_signal *design_find_signal(const timed_design *d, const char *name);
/* Keeps step 0 from properties. Call it once the model's `step` is set. */
void design_hide_start(timed_design *d);
static inline bool signal_varies(const design_signal *s) { return s->kind <= SIGNAL_LATCH; }
/* The name of a value, or its digits. */
const char *signal_value_text(pool *p, const design_signal *s, int64_t value);

/* A variable from 0 to `high`: part of the state, or 0 when each step begins. */
timed_variable_id design_kept(timed_model *m, const char *name, int64_t high);
timed_variable_id design_transient(timed_model *m, const char *name, int64_t high);
timed_statement design_set(timed_model *m, timed_variable_id variable, int64_t value);
/* Whether any of the conditions holds, as a balanced tree. */
timed_expr design_any(timed_model *m, const timed_expr *conditions, size_t count);
/* Statements in turn. The arguments are evaluated once, in an order that must not matter. */
#define SEQUENCE(m, ...)                                                                                               \
    timed_sequence(m, (timed_statement[]){__VA_ARGS__}, COUNT_OF(((timed_statement[]){__VA_ARGS__})))

#endif
