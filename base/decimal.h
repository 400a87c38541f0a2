#ifndef FTX_BASE_DECIMAL_H
#define FTX_BASE_DECIMAL_H
#include <gmp.h>

#include "base/pool.h"

/* A ratio, 0 at first, that lasts as long as the pool. */
mpq_ptr ratio_new(pool *p);
/* As "p/q", or "p" if it is whole. */
const char *ratio_text(pool *p, mpq_srcptr ratio);

/* Reads a number in its plain form: digits with at most one point, then perhaps an exponent. False if it is none. */
bool decimal_value(mpq_ptr value, const char *plain);

/* The same, or a fraction "p/q". */
bool ratio_value(mpq_ptr value, const char *written);
/* A number that is not negative in its plain form, or as a fraction if it has no such form. */
const char *decimal_text(pool *p, mpq_srcptr value);

/* The length of the number at the start of the text, with its marks, groups and exponent. */
size_t decimal_length(const char *written);
/* The decimal mark that a number shows, '.' or ','. 0 if it has none, and '?' if it has one mark that could as well
 * group thousands, as in 1,234. */
char decimal_mark(const char *written);
/* The plain form of a number that has that decimal mark and perhaps groups its thousands; NULL if it is no number. */
const char *decimal_plain(pool *p, const char *written, char mark);

/* A time such as 10000, 15y or 100ms, as an exact number of hours in the form "p/q". */
const char *decimal_hours(pool *p, const char *option_name, const char *written);

#endif
