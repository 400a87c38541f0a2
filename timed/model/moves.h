#ifndef FTX_TIMED_MODEL_MOVES_H
#define FTX_TIMED_MODEL_MOVES_H
#include "timed/model/model.h"

/* The discrete half of a timed model's meaning, which all engines share. A state is a value for each variable, with
 * the transients 0; NULL stands for the state before step 0. */

typedef struct {
    timed_variable_id variable;
    int64_t before;
} timed_overwritten;

/* One path through a step. */
typedef struct {
    const int64_t *values; /* at its end, transients included */
    /* The TEST, RESET and NOTE statements that it passed, in order. Of two resets of a clock the later counts. */
    const timed_statement *passed;
    size_t count;
    /* The assignments that it made, in order; only during timed_each_move. */
    const timed_overwritten *written;
    size_t writes;
    /* If not NULL, the path ended at this ERROR statement. It is then no move, and has no number. */
    const timed_statement_node *error;
} timed_move;
typedef VEC(timed_move) timed_move_vec;

/* Holds the model compiled, which must not change afterwards. It serves one call at a time. */
typedef struct timed_stepper timed_stepper;
timed_stepper *timed_stepper_new(pool *p, const timed_model *m);

/* Visits the moves in the order that numbers them from 0, and the errors among them. A move lasts for the visit only,
 * in which timed_evaluate and timed_invariant_of may be called. */
void timed_each_move(timed_stepper *s, const int64_t *state, void (*visit)(void *, const timed_move *), void *context);
/* Copies of the moves, without the errors. Those are added to `errors` unless it is NULL. */
timed_move_vec timed_moves(pool *p, timed_stepper *s, const int64_t *state, timed_move_vec *errors);
/* A copy of the values with the transients 0. */
int64_t *timed_state_after(pool *p, const timed_model *m, const int64_t *values);

/* Each value is 0 or in its variable's range. */
int64_t timed_evaluate(const timed_stepper *s, timed_expr e, const int64_t *values);
/* Writes the constraints of a state's invariant to `out`, which has room for all the model's, and counts them. */
size_t timed_invariant_of(const timed_stepper *s, const int64_t *state, timed_constraint_id *out);

#endif
