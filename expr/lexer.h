#ifndef FTX_EXPR_LEXER_H
#define FTX_EXPR_LEXER_H
#include "base/vec.h"

typedef enum {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_QUOTED, /* "name" or \name; the text is the name alone */
    TOKEN_NUMBER,
    TOKEN_SYMBOL
} token_kind;

typedef struct {
    token_kind kind;
    const char *text;
    place where;
} token;

typedef VEC(token) token_vec;

/* The last token is TOKEN_END. */
token_vec tokens_of(pool *p, const char *file, const char *bytes, size_t size);
/* The same for a condition on the command line. Its operators become those of a file, and every name is quoted. */
token_vec tokens_of_condition(pool *p, const char *condition);

#endif
