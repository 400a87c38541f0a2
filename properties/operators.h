#ifndef FTX_PROPERTIES_OPERATORS_H
#define FTX_PROPERTIES_OPERATORS_H
#include "properties/expression.h"

/* The width rules. Operands are values, never paths; each function fails at `where` if they do not suit it. */

const expression *apply_unary(expression_store *store, place where, const char *symbol, const expression *a);
const expression *apply_binary(expression_store *store, place where, const char *symbol, const expression *a,
                               const expression *b);
/* `condition` has one bit. */
const expression *apply_choice(expression_store *store, place where, const expression *condition,
                               const expression *if_1, const expression *if_0);
/* AND or OR of any number of conditions. */
const expression *apply_junction(expression_store *store, place where, expression_kind kind,
                                 const expression *const *conditions, size_t count);
const expression *apply_not(expression_store *store, place where, const expression *a);
/* The parts come least significant first. */
const expression *apply_concat(expression_store *store, place where, const expression *const *parts, size_t count);
const expression *apply_slice(expression_store *store, place where, const expression *a, int64_t low, int64_t width);
/* choices[index - first], or an unknown value. */
const expression *apply_select(expression_store *store, place where, const expression *index, int64_t first,
                               expression_vec choices);
const expression *apply_resize(expression_store *store, place where, const expression *a, uint32_t width,
                               bool is_signed);

/* Fails unless it has one bit, or is 0 or 1. */
const expression *as_condition(expression_store *store, place where, const expression *a);
/* Whether it is not 0. */
const expression *as_nonzero(expression_store *store, place where, const expression *a);
/* Gives a plain number the type of `model`, and fails if another value lacks its width. */
const expression *as_like(expression_store *store, place where, const char *symbol, const expression *a,
                          const expression *model);
int64_t as_number(expression_store *store, place where, const expression *a, const char *what, int64_t least,
                  int64_t most);
void require_sized(expression_store *store, place where, const expression *a);

/* min, median, zext and the others; NULL if there is no such function. */
const expression *apply_function(expression_store *store, place where, const char *name, expression_vec arguments);

#endif
