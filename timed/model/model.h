#ifndef FTX_TIMED_MODEL_MODEL_H
#define FTX_TIMED_MODEL_MODEL_H
#include "base/vec.h"
#include "timed/model/rational.h"

/* The one timed model: bounded integer variables, clocks, and a step that is a nondeterministic program. Its exact
 * meaning is in docs/timed-certificates.md. In short, time passes and then one path through `step` is taken.
 * Assignments act at once; clock tests all read the clocks as they were before the step, whose resets act at its end.
 *
 *   synchronous tables    a sequence of choices, one row each, over transient variables; timed_take_positive_time
 *   interleaving          a choice of edges, with TIMED_SKIP among them if time may pass for ever with no edge
 *   a monitor             more statements after `start` and `step`, in a copy of the model for each property
 *   a restriction         an assumption or an invariant; if it is an eventuality, one more condition of the goal */

typedef uint32_t timed_variable_id, timed_expr, timed_statement, timed_constraint_id;
typedef uint32_t timed_clock; /* from 1 */

typedef struct {
    const char *name;
    int64_t low, high; /* an assignment outside them blocks */
    bool transient;    /* no part of the state: it is 0 when a step begins */
} timed_variable;

/* Integers without overflow. Comparisons give 0 or 1, and a condition holds unless it is 0. */
typedef enum {
    TIMED_NUMBER,   /* `value` */
    TIMED_VARIABLE, /* number `value` */
    TIMED_SELECT,   /* operand 0 counts from 0 among the others; out of range, it takes the last */
    TIMED_ADD,
    TIMED_SUBTRACT,
    TIMED_MULTIPLY,
    TIMED_DIVIDE,    /* towards 0; a / 0 is 0 */
    TIMED_REMAINDER, /* with the sign of a; a % 0 is a */
    TIMED_BIT_AND,   /* in two's complement */
    TIMED_BIT_OR,
    TIMED_BIT_XOR,
    TIMED_EQUAL,
    TIMED_LESS,
    TIMED_AT_MOST
} timed_operator;

typedef struct {
    timed_operator op;
    int64_t value;
    const timed_expr *operands;
    uint32_t count, depth;
    int64_t low, high; /* hold every value that it can take */
} timed_expr_node;

static inline bool timed_may_overflow(const timed_expr_node *e) {
    return e->high >= INT64_MAX / 4 || e->low <= INT64_MIN / 4;
}

/* Which of so many options or parts an index picks. */
static inline uint32_t timed_picked(int64_t index, uint32_t count) {
    return (uint64_t)index < count ? (uint32_t)index : count - 1;
}

typedef struct {
    int64_t coefficient;
    timed_clock clock;
} timed_term;

/* The transitions that a constraint is written on, as hints name them: (automaton: from, to). An invariant has no `to`.
 * A constraint with no `automaton` is ftx's own, and `refine` keeps it from the start. */
typedef struct {
    const char *automaton, *from, *to;
    place where;
} timed_origin;

/* The sum of the terms is below `bound`, or at most that. Clocks rise, and the coefficients have no common factor. */
typedef struct {
    const timed_term *terms;
    uint32_t count;
    bool strict;
    rational bound;
    timed_origin origin;
} timed_constraint;

typedef enum {
    TIMED_SEQUENCE, /* the parts in turn */
    TIMED_CHOICE,   /* any one part; blocks if there is none */
    TIMED_CASE,     /* the part that `expr` counts from 0; out of range, the last */
    TIMED_ASSUME,   /* blocks unless `expr` holds */
    TIMED_ASSIGN,   /* variable `target` takes `expr` */
    TIMED_TEST,     /* constraint `target` must hold */
    TIMED_RESET,    /* clock `target` takes `value` when the step ends */
    TIMED_NOTE,     /* does nothing; a run that passes here shows `text` */
    TIMED_ERROR     /* blocks; a run that gets here makes the model bad input, with `text` at `where` */
} timed_statement_kind;

typedef struct {
    timed_statement_kind kind;
    timed_expr expr;
    uint32_t target, count, depth;
    const timed_statement *parts;
    rational value;
    const char *text;
    place where;
} timed_statement_node;

/* While the state meets `when`, the clocks meet the constraint. */
typedef struct {
    timed_expr when;
    timed_constraint_id constraint;
} timed_invariant;

/* What a user's condition may name, and a run shows. It is read at the end of a step. Engines ignore it. */
typedef struct {
    const char *name;
    timed_expr value;
    string_vec value_names; /* of 0, 1, ...; empty for a number */
    uint32_t width;         /* in bits, if the source gives one */
    bool is_signed;
} timed_signal;

/* Operands and parts have lower numbers than their users. Strings are borrowed. */
typedef struct {
    pool *pool;
    const char *name;
    VEC(timed_variable) variables;
    string_vec clocks; /* their names; at[0] stands for the constant 0 */
    VEC(timed_expr_node) exprs;
    VEC(timed_constraint) constraints;
    VEC(timed_statement_node) statements;
    VEC(timed_invariant) invariants;
    VEC(timed_signal) signals;
    timed_statement start; /* step 0, taken at time 0 with every variable and clock 0 */
    timed_statement step;
    timed_expr urgent;      /* no time passes in a state that meets it */
    timed_clock step_clock; /* of timed_take_positive_time, or 0 */
} timed_model;

/* Every model has these. */
enum { TIMED_FALSE = 0, TIMED_TRUE = 1 }; /* expressions */
enum { TIMED_SKIP = 0, TIMED_BLOCK = 1 }; /* statements */
enum { TIMED_MOST_CLOCKS = 255, TIMED_DEEPEST = 4000 };

/* `start` and `step` are TIMED_SKIP, and `urgent` is TIMED_FALSE. */
timed_model *timed_model_new(pool *p, const char *name);
/* Every number keeps its meaning. The original outlives the copy, and is not changed by what is added to it. */
timed_model *timed_model_copy(pool *p, const timed_model *m);
timed_variable_id timed_add_variable(timed_model *m, timed_variable variable);
timed_clock timed_add_clock(timed_model *m, const char *name);
void timed_add_signal(timed_model *m, timed_signal signal);
/* NULL if there is none. */
const timed_signal *timed_find_signal(const timed_model *m, const char *name);
/* Makes every `step` take positive time, with a clock that it tests and resets. Call it once `step` is set. */
void timed_take_positive_time(timed_model *m);

/* Expressions; constants are folded. One that is used twice is evaluated twice, so put a large one in a transient. */
timed_expr timed_number(timed_model *m, int64_t value);
timed_expr timed_read(timed_model *m, timed_variable_id variable);
timed_expr timed_binary(timed_model *m, timed_operator op, timed_expr a, timed_expr b);
timed_expr timed_select(timed_model *m, timed_expr index, const timed_expr *options, size_t count);
timed_expr timed_if_else(timed_model *m, timed_expr condition, timed_expr then, timed_expr otherwise);
/* These give 0 or 1. */
timed_expr timed_is(timed_model *m, timed_variable_id variable, int64_t value);
timed_expr timed_not(timed_model *m, timed_expr a);
timed_expr timed_and(timed_model *m, timed_expr a, timed_expr b);
timed_expr timed_or(timed_model *m, timed_expr a, timed_expr b);
/* A binary operator on values. Fails beyond 62 bits. */
int64_t timed_apply(pool *p, timed_operator op, int64_t a, int64_t b);

/* sum of coefficient * clock, related to `bound`. A clock may come twice. */
typedef enum { TIMED_LT, TIMED_LE, TIMED_EQ, TIMED_GE, TIMED_GT } timed_relation;
typedef struct {
    rational coefficient;
    timed_clock clock;
} timed_summand;
typedef struct {
    const timed_summand *sum;
    size_t count;
    timed_relation relation;
    rational bound;
    timed_origin origin;
} timed_comparison;

/* Adds one constraint to `out`, or two for TIMED_EQ, and returns how many. */
size_t timed_add_constraints(timed_model *m, timed_comparison comparison, timed_constraint_id out[2]);
/* `when` reads no transient. */
void timed_add_invariant(timed_model *m, timed_expr when, timed_comparison comparison);
/* Whether it is `plus - minus` against a bound, where either may be clock 0. */
bool timed_is_difference(const timed_constraint *c, timed_clock *plus, timed_clock *minus);
/* Whether every constraint is, which makes the model a timed automaton. */
bool timed_has_only_differences(const timed_model *m);
/* "x >= 2", "2*x + 3*y < 12". */
const char *timed_constraint_text(pool *p, const timed_model *m, const timed_constraint *c);
/* The least number of ticks to a unit of time that makes every bound and reset value whole. */
int64_t timed_ticks_per_unit(pool *p, const timed_model *m);

/* Statements. A case on a variable is the fastest way to pick among many guarded parts. */
timed_statement timed_sequence(timed_model *m, const timed_statement *parts, size_t count);
timed_statement timed_then(timed_model *m, timed_statement first, timed_statement second);
timed_statement timed_choice(timed_model *m, const timed_statement *parts, size_t count);
timed_statement timed_either(timed_model *m, timed_statement a, timed_statement b);
timed_statement timed_case(timed_model *m, timed_expr index, const timed_statement *parts, size_t count);
timed_statement timed_if(timed_model *m, timed_expr condition, timed_statement then, timed_statement otherwise);
timed_statement timed_assume(timed_model *m, timed_expr condition);
timed_statement timed_assign(timed_model *m, timed_variable_id variable, timed_expr value);
/* A choice of every value in the variable's range. */
timed_statement timed_assign_any(timed_model *m, timed_variable_id variable);
timed_statement timed_test(timed_model *m, timed_comparison comparison);
/* One clock against a bound, with no origin: for monitors. */
timed_statement timed_test_clock(timed_model *m, timed_clock clock, timed_relation relation, rational bound);
/* The value is not negative. */
timed_statement timed_reset(timed_model *m, timed_clock clock, rational value);
timed_statement timed_note(timed_model *m, const char *note);
timed_statement timed_error(timed_model *m, place where, const char *message);

#endif
