#ifndef FTX_CHECKER_LINEAR_COLUMNS_H
#define FTX_CHECKER_LINEAR_COLUMNS_H
#include "checker/linear/span.h"

/* A word is a set of cells that relations tie together. A column has at most one bit of each word: those that the same
 * wire carries when they are read. The gates that write or read only those bits belong to it too. Returns for each node
 * its column, counted from 1, or 0 if it has none. */
uint32_t *code_columns_find(pool *p, const classes *c, const relation_vec *relations);
/* The same for the relations that simulation suggests of the problem's runs; NULL if there are none. */
uint32_t *code_columns_guess(pool *p, const problem *q);

#endif
