#ifndef FTX_TIMED_MODEL_TABLES_H
#define FTX_TIMED_MODEL_TABLES_H
#include "timed/model/model.h"

/* The values of an expression that reads one or two narrow variables, which is most of those in a step. */
typedef struct {
    const int64_t *at_zero;         /* the entry for both variables 0; NULL if there is no table */
    timed_variable_id variables[2]; /* the same twice if there is one */
    int64_t stride;                 /* of the second; 0 if there is one */
} expr_table;

static inline int64_t expr_table_value(const expr_table *t, const int64_t *values) {
    return t->at_zero[values[t->variables[0]] + values[t->variables[1]] * t->stride];
}

/* One for each expression of the model. */
expr_table *expr_tables(pool *p, const timed_model *m);

#endif
