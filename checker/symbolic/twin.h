#ifndef FTX_CHECKER_SYMBOLIC_TWIN_H
#define FTX_CHECKER_SYMBOLIC_TWIN_H
#include "checker/symbolic/structure.h"

typedef enum { TWIN_STEADY, TWIN_EARLY, TWIN_KINDS } twin_kind;

/* The facts of the invariant that the twins have used, numbered after its classes and hypotheses. */
typedef struct {
    text lines;
    hash_map numbers;
} fact_book;

typedef struct {
    twin_kind kind;
    uint32_t cycles;
    bool leaves_last; /* one more frame follows, in which only the cells and inputs have values */
    bool certify;
} twin_plan;

/* A fault-free run for struck runs to return to. It needs no solver: where hashing leaves two literals that the
 * invariant says are equal, it merges them, and notes that so that a struck run can do the same. */
typedef struct {
    const structure *structure;
    twin_plan plan;
    aig *aig;
    prover_mark end;
    VEC(literal *) frames; /* each node's value in each cycle */
    text steps;
    VEC(equality) merges;
    hash_map merge_at; /* by cycle, node and old literal */
    /* For a run that computes the old literal in another cycle: by its vertex and the class of the cell that held it,
     * since two classes may part with one literal for different ones; and by its vertex alone, for gates. */
    hash_map merge_for;
    const classes *classes;
} twin;

twin *twin_new(pool *p, const structure *s, twin_plan plan, fact_book *facts);
/* That one cycle of another twin again, with the input `tick` at 1. */
twin *twin_ticking(pool *p, const twin *original, uint32_t cycle, node_id tick, fact_book *facts);
/* Brings the node's value nearer to the twin's, by the twin's lemmas. */
void twin_normalise(const twin *t, unroller *r, uint32_t cycle, node_id id);

#endif
