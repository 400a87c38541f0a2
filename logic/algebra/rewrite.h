#ifndef FTX_LOGIC_ALGEBRA_REWRITE_H
#define FTX_LOGIC_ALGEBRA_REWRITE_H
#include "logic/algebra/rule.h"

/* What a failed rewriting says of where the polynomial may not be 0. */
typedef struct {
    term_vec remainder; /* its shortest form on the way, if that is short */
    u32_vec rare;       /* literals in it that were 0 in every sample, and may yet be 1 */
} clues;

#define NO_EQUATION UINT32_MAX

/* The number of the equation that the polynomial is 0, which must lie strictly between -2^width and 2^width; or
 * NO_EQUATION. */
uint32_t rewrite_to_zero(pool *p, const adders *a, calculation *c, unsigned width, const term_vec *zero, clues *left);

#endif
