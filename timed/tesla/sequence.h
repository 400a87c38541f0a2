#ifndef FTX_TIMED_TESLA_SEQUENCE_H
#define FTX_TIMED_TESLA_SEQUENCE_H
#include "timed/design/translate.h"

/* TESLA's sequences over a model's expressions, and the deterministic automaton that follows one start of one. */

typedef enum {
    SEQUENCE_ATOM,
    SEQUENCE_UNTIL, /* `eventually p` is `true until p` */
    SEQUENCE_NOT,
    SEQUENCE_WITHIN,
    SEQUENCE_THEN,
    SEQUENCE_AND,
    SEQUENCE_OR,
    SEQUENCE_XOR,
    SEQUENCE_IMPLIES /* as THEN, but succeeds where its left fails */
} sequence_kind;

/* What the clocks of a time bound measure, if one automaton stands for several starts. */
typedef enum { TIMES_ONE_START, TIMES_OLDEST_AND_YOUNGEST, TIMES_YOUNGEST } bound_role;

typedef struct {
    sequence_kind kind;
    uint32_t first;       /* its nodes are those from this one to itself */
    uint32_t left, right; /* NOT and WITHIN have only `left` */
    timed_expr goal, meanwhile;
    timed_statement checks; /* for errors in those two, where they are read */
    rational least, most;
    bound_role role;
} sequence_node;
typedef VEC(sequence_node) sequence_nodes;

/* Appends the nodes, and returns the last. */
uint32_t sequence_translate(translator *t, sequence_nodes *nodes, const syntax *s);
/* NULL stands for `true`. */
uint32_t sequence_add_atom(translator *t, sequence_nodes *nodes, const syntax *s);
uint32_t sequence_add(pool *p, sequence_nodes *nodes, sequence_node node);

typedef enum { STAYS_OPEN, SUCCEEDS, FAILS } sequence_outcome;
/* Whether it can end so, whatever its atoms are; for STAYS_OPEN, for ever while time diverges. */
bool sequence_may(const sequence_nodes *nodes, uint32_t root, sequence_outcome outcome);

typedef struct {
    bool has_state;
    timed_variable_id state;   /* 0 while it is not open */
    timed_variable_id outcome; /* in this step */
    timed_expr starts;         /* in this step */
    timed_clock oldest, youngest;
} automaton_part;

typedef struct {
    timed_model *model;
    const sequence_nodes *nodes;
    uint32_t first, root;
    bool transient;        /* it lasts for one step, and has no clocks */
    automaton_part *parts; /* by node */
} automaton;

automaton automaton_new(timed_model *m, const sequence_nodes *nodes, uint32_t root, bool transient);
/* One step, in which it starts if `go` holds; it must not be open then. Call it once. */
timed_statement automaton_step(automaton *a, timed_expr go);
timed_expr automaton_ends(const automaton *a, uint32_t node, sequence_outcome outcome);
timed_expr automaton_is_open(const automaton *a, uint32_t node);
timed_statement automaton_clear(const automaton *a, uint32_t node);
/* Resets the clocks of a time bound. */
timed_statement automaton_restart(const automaton *a, uint32_t node);

#endif
