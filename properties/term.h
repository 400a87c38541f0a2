#ifndef FTX_PROPERTIES_TERM_H
#define FTX_PROPERTIES_TERM_H
#include "netlist/netlist.h"

enum { WIDEST_VALUE = 65536, UNSIZED_WIDTH = 64, LONGEST_ASSERTION = 100000, NO_BOUND = -1 };

/* What a property means once names, definitions and cases are gone and widths are known. A term has a value in each
 * cycle; a formula is a term of one bit. Bits count from the least significant. */
typedef enum {
    TERM_PATH,     /* `name`, not yet looked up in the design; never an operand */
    TERM_CONSTANT, /* `bits` */
    TERM_VARIABLE, /* `name` */
    TERM_SIGNAL,   /* `name`, and its `nodes` */
    TERM_CYCLE,
    TERM_UNKNOWN, /* new in each cycle; `name` says where it comes from */
    TERM_RESIZE,  /* cuts, or extends by the operand's signedness */
    TERM_FIT,     /* cuts an unsized value, which must lose nothing; with `number`, it may be negative */
    TERM_SLICE,   /* from bit `number` on */
    TERM_CONCAT,
    TERM_SELECT, /* index, default, then the choices for `number`, `number` + 1, ... */
    TERM_CHOICE, /* condition, if 1, if 0 */
    TERM_NOT,
    TERM_AND, /* any number of operands, as for OR */
    TERM_OR,
    TERM_XOR,
    TERM_PARITY,
    TERM_ADD,
    TERM_SUBTRACT,
    TERM_MULTIPLY,
    TERM_DIVIDE,
    TERM_REMAINDER,
    TERM_SHIFT_LEFT,
    TERM_SHIFT_RIGHT, /* with `number`, it shifts the sign in */
    TERM_EQUAL,
    TERM_LESS,   /* with `number`, it was written the other way round */
    TERM_NEXT,   /* by `number` cycles */
    TERM_DURING, /* in this cycle and the `number` after it */
    TERM_ALWAYS,
    TERM_UNTIL, /* within `number` cycles, or NO_BOUND */
    TERM_FORCE, /* target, value */
    TERM_FAULT, /* trigger, action */
} term_kind;

/* Actions are built from FORCE by AND, CHOICE and the temporal kinds; faults from FAULT by AND. The constant 1 also
 * stands for no action and no fault. */
typedef enum { SORT_VALUE, SORT_ACTION, SORT_FAULT } term_sort;

typedef struct term {
    term_kind kind;
    term_sort sort;
    place where;
    uint32_t width;
    bool is_signed;
    bool unsized; /* a plain number: signed, of UNSIZED_WIDTH bits, until it meets a value that has a width */
    int64_t number;
    const char *name;
    const bool *bits;
    const node_id *nodes;
    size_t count;
    const struct term *const *operands;

    /* Filled in by term_new. */
    uint32_t id, height;
    uint32_t ahead;    /* how many later cycles its value needs, at least */
    bool open;         /* it goes on to the assertion's last cycle */
    bool open_weakens; /* ... and only by `always`, so that fewer cycles never make it false */
} term;

typedef VEC(const term *) term_vec;

typedef struct {
    pool *pool;
    uint32_t count;
    size_t work;
} term_store;

/* Copies the operands. Fails on a term that is too wide, deep or long, or once there are too many. */
const term *term_new(term_store *store, term made);
#define OPERANDS(...)                                                                                                  \
    .operands = (const term *[]){__VA_ARGS__}, .count = sizeof((const term *[]){__VA_ARGS__}) / sizeof(const term *)
/* Counts toward the same limit, so that a tower of definitions is refused before it is expanded. */
void term_spend(term_store *store, place where, size_t work);

const term *term_integer(term_store *store, place where, int64_t number);
const term *term_truth(term_store *store, place where, bool truth);
/* The low bits of the number, in two's complement. */
const term *term_constant(term_store *store, place where, int64_t number, uint32_t width, bool is_signed);
const term *term_unknown(term_store *store, place where, const char *origin, uint32_t width, bool is_signed);
/* 12, 0xC, 4'hC, 8'sd12, '1 or 'x */
const term *term_literal(term_store *store, place where, const char *literal);

/* Whether it is a constant that an int64_t holds. */
bool term_is_number(const term *t, int64_t *number);
/* Whether it is a constant of one bit with that value. */
bool term_is(const term *t, bool truth);
static inline bool term_is_temporal(const term *t) { return t->ahead || t->open; }

#endif
