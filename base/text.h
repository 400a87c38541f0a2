#ifndef FTX_BASE_TEXT_H
#define FTX_BASE_TEXT_H
#include <stdint.h>

#include "base/vec.h"

#define NO_BREAK_SPACE "\xc2\xa0"

/* A growing string: start with (text){.pool = p}. Once anything is added, `at` ends in a NUL. */
typedef struct {
    pool *pool;
    char *at;
    size_t count, capacity;
} text;

void text_bytes(text *t, const void *bytes, size_t count);
void text_put(text *t, const char *string);
void text_char(text *t, char c);
void text_number(text *t, uint64_t number);
/* With a blank before it. */
void text_next_number(text *t, uint64_t number);
void text_printf(text *t, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* With control characters as \xHH, so that a name from a file cannot steer a terminal. */
void text_printable(text *t, const char *string);
void text_truncate(text *t, size_t count);
/* Never NULL. */
const char *text_string(const text *t);

/* The pieces between separators, but for the empty ones. */
string_vec strings_split(pool *p, const char *string, const char *separators);
/* "a, b or c", where `between` is ", " and `before_last` is " or ". */
const char *strings_joined(pool *p, string_vec items, const char *between, const char *before_last);

/* Both in any letter case; `words` ends in NULL. A word in the string may have a plural's s. */
bool is_one_of(const char *string, const char *const *words);
bool has_any_word(const char *string, const char *const *words);
/* Here case matters. */
bool is_exactly_one_of(const char *string, const char *const *words);

/* `*` is any run of characters and `?` any one; nothing else is special. */
bool glob_matches(const char *glob, const char *string);
/* "s" unless the count is 1. */
const char *plural(size_t count);

#endif
