#ifndef FTX_PROPERTIES_OPERATORS_H
#define FTX_PROPERTIES_OPERATORS_H
#include "properties/term.h"

/* The width rules. Operands are values, never paths; each function fails at `where` if they do not suit it. */

const term *apply_unary(term_store *store, place where, const char *symbol, const term *a);
const term *apply_binary(term_store *store, place where, const char *symbol, const term *a, const term *b);
/* `condition` has one bit. */
const term *apply_choice(term_store *store, place where, const term *condition, const term *if_1, const term *if_0);
/* AND or OR of any number of conditions. */
const term *apply_junction(term_store *store, place where, term_kind kind, const term *const *conditions, size_t count);
const term *apply_not(term_store *store, place where, const term *a);
/* The parts come least significant first. */
const term *apply_concat(term_store *store, place where, const term *const *parts, size_t count);
const term *apply_slice(term_store *store, place where, const term *a, int64_t low, int64_t width);
/* choices[index - first], or an unknown value. */
const term *apply_select(term_store *store, place where, const term *index, int64_t first, term_vec choices);
const term *apply_resize(term_store *store, place where, const term *a, uint32_t width, bool is_signed);

/* Fails unless it has one bit, or is 0 or 1. */
const term *as_condition(term_store *store, place where, const term *a);
/* Whether it is not 0. */
const term *as_nonzero(term_store *store, place where, const term *a);
/* Gives a plain number the type of `model`, and fails if another value lacks its width. */
const term *as_like(term_store *store, place where, const char *symbol, const term *a, const term *model);
int64_t as_number(term_store *store, place where, const term *a, const char *what, int64_t least, int64_t most);
void require_sized(term_store *store, place where, const term *a);

/* min, median, zext and the others; NULL if there is no such function. */
const term *apply_function(term_store *store, place where, const char *name, term_vec arguments);

#endif
