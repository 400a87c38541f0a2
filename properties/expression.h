#ifndef FTX_PROPERTIES_EXPRESSION_H
#define FTX_PROPERTIES_EXPRESSION_H
#include "netlist/netlist.h"

enum { WIDEST_VALUE = 65536, UNSIZED_WIDTH = 64, LONGEST_ASSERTION = 100000, NO_BOUND = -1 };

/* What a property means once names, definitions and cases are gone and widths are known. An expression has a value in
 * each cycle; a formula is an expression of one bit. Bits count from the least significant. */
typedef enum {
    EXPR_PATH,     /* `name`, not yet looked up in the design; never an operand */
    EXPR_CONSTANT, /* `bits` */
    EXPR_VARIABLE, /* `name` */
    EXPR_SIGNAL,   /* `name`, and its `nodes` */
    EXPR_CYCLE,
    EXPR_UNKNOWN, /* new in each cycle; `name` says where it comes from */
    EXPR_ONCE,    /* 1 in at most one cycle, which is unknown */
    EXPR_RESIZE,  /* cuts, or extends by the operand's signedness */
    EXPR_FIT,     /* cuts an unsized value, which must lose nothing; with `number`, it may be negative */
    EXPR_SLICE,   /* from bit `number` on */
    EXPR_CONCAT,
    EXPR_SELECT, /* index, default, then the choices for `number`, `number` + 1, ... */
    EXPR_CHOICE, /* condition, if 1, if 0 */
    EXPR_NOT,
    EXPR_AND, /* any number of operands, as for OR */
    EXPR_OR,
    EXPR_XOR,
    EXPR_PARITY,
    EXPR_ADD,
    EXPR_SUBTRACT,
    EXPR_MULTIPLY,
    EXPR_DIVIDE,
    EXPR_REMAINDER,
    EXPR_SHIFT_LEFT,
    EXPR_SHIFT_RIGHT, /* with `number`, it shifts the sign in */
    EXPR_EQUAL,
    EXPR_LESS,   /* with `number`, it was written the other way round */
    EXPR_NEXT,   /* by `number` cycles */
    EXPR_DURING, /* in this cycle and the `number` after it */
    EXPR_ALWAYS,
    EXPR_UNTIL, /* within `number` cycles, or NO_BOUND */
    EXPR_FORCE, /* target, value */
    EXPR_FAULT, /* trigger, action */
} expression_kind;

/* Actions are built from FORCE by AND, CHOICE and the temporal kinds; faults from FAULT by AND. The constant 1 also
 * stands for no action and no fault. */
typedef enum { SORT_VALUE, SORT_ACTION, SORT_FAULT } expression_sort;

typedef struct expression {
    expression_kind kind;
    expression_sort sort;
    place where;
    uint32_t width;
    bool is_signed;
    bool unsized; /* a plain number: signed, of UNSIZED_WIDTH bits, until it meets a value that has a width */
    int64_t number;
    const char *name;
    const bool *bits;
    const node_id *nodes;
    size_t count;
    const struct expression *const *operands;

    /* Filled in by expression_new. */
    uint32_t id, height;
    uint32_t ahead;    /* how many later cycles its value needs, at least */
    bool open;         /* it goes on to the assertion's last cycle */
    bool open_weakens; /* ... and only by `always`, so that fewer cycles never make it false */
} expression;

typedef VEC(const expression *) expression_vec;

typedef struct {
    pool *pool;
    uint32_t count;
    size_t work;
} expression_store;

/* Copies the operands. Fails on an expression that is too wide, deep or long, or once there are too many. */
const expression *expression_new(expression_store *store, expression made);
#define OPERANDS(...)                                                                                                  \
    .operands = (const expression *[]){__VA_ARGS__},                                                                   \
    .count = sizeof((const expression *[]){__VA_ARGS__}) / sizeof(const expression *)
/* With the width and sign of `model`. */
const expression *expression_like(expression_store *store, const expression *model, expression made);
/* Counts toward the same limit, so that a tower of definitions is refused before it is expanded. */
void expression_spend(expression_store *store, place where, size_t work);

const expression *expression_integer(expression_store *store, place where, int64_t number);
const expression *expression_truth(expression_store *store, place where, bool truth);
/* The low bits of the number, in two's complement. */
const expression *expression_constant(expression_store *store, place where, int64_t number, uint32_t width,
                                      bool is_signed);
/* With width 0, it is unsized. */
const expression *expression_unknown(expression_store *store, place where, const char *origin, uint32_t width,
                                     bool is_signed);
/* 12, 0xC, 4'hC, 8'sd12, '1 or 'x */
const expression *expression_literal(expression_store *store, place where, const char *literal);

/* Whether it is a constant that an int64_t holds. */
bool expression_is_number(const expression *t, int64_t *number);
/* Whether it is a constant of one bit with that value. */
bool expression_is(const expression *t, bool truth);
static inline bool expression_is_temporal(const expression *t) { return t->ahead || t->open; }

#endif
