#ifndef FTX_CHECKER_LINEAR_SPAN_H
#define FTX_CHECKER_LINEAR_SPAN_H
#include "checker/core/classes.h"

/* The parity of these cells, which are rising. */
typedef struct {
    u32_vec cells;
    bool is_odd;
} relation;

typedef VEC(relation) relation_vec;

/* The least affine space over GF(2) that holds some states: classes of cells, and relations among their leaders. */
typedef struct {
    pool *pool;
    classes classes;
    u32_vec slot_of;      /* by cell: of a leader; slot 0 is the constant 1 */
    u32_vec cell_in;      /* by slot: its position among the cells */
    VEC(uint64_t *) rows; /* by slot: NULL if it is free, else the slots up to its own whose sum is 0 */
    bool is_too_large;    /* it has given up on the relations */
} span;

span span_new(pool *p, const netlist *n, const lanes *state);
/* Returns whether the space has grown. */
bool span_add(span *s, const lanes *state);
void span_draw(const span *s, lanes *state, rng *random);
/* A basis of short relations. */
relation_vec span_relations(pool *p, const span *s);

#endif
