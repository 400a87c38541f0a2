#ifndef FTX_TIMED_TESLA_RESTRICT_H
#define FTX_TIMED_TESLA_RESTRICT_H
#include "timed/tesla/sequence.h"

/* One of the automata that follow a restriction, as conditions on a step. */
typedef struct {
    timed_expr owes;       /* a response is open at the end of the step */
    timed_expr discharged; /* what it owed before the step is no longer its own to watch */
    timed_expr fair;       /* must hold again and again; TIMED_TRUE if every response is bounded */
} obligation_slot;

typedef struct {
    VEC(obligation_slot) slots;
    timed_expr overflowed; /* the run had more triggers open at once than are followed, so it may break a restriction */
} restrictions;

/* The step of a monitor that blocks the runs which break `trigger => response`, two sequences in that order. */
timed_statement restriction_step(timed_model *m, sequence_nodes *nodes, uint32_t trigger, uint32_t response,
                                 restrictions *all);

#endif
