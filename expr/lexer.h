#ifndef FTX_EXPR_LEXER_H
#define FTX_EXPR_LEXER_H
#include "base/vec.h"

typedef enum {
    TOKEN_END,
    TOKEN_WORD,
    TOKEN_QUOTED, /* "name" or \name; the text is the name alone */
    TOKEN_NUMBER,
    TOKEN_SYMBOL,
    /* Only Verilog has these. */
    TOKEN_STRING,
    TOKEN_DIRECTIVE, /* `name; the text is the name alone */
    TOKEN_COMMENT    /* the text is all of it, but for the end of a block comment */
} token_kind;

/* TESLA and Verilog have decimal fractions and a few more symbols. In Verilog # begins no comment. */
typedef enum { DIALECT_FTP, DIALECT_TESLA, DIALECT_VERILOG } dialect;

typedef struct {
    token_kind kind;
    const char *text;
    place where;
} token;

typedef VEC(token) token_vec;

/* The last token is TOKEN_END. */
token_vec tokens_of(pool *p, const char *file, const char *bytes, size_t size);
/* The same in any dialect, for a text that begins on that line of that file. */
token_vec tokens_in(pool *p, dialect language, place start, const char *bytes, size_t size);
/* The same for a condition on the command line. Its operators become those of a file, and every name is quoted. */
token_vec tokens_of_condition(pool *p, const char *condition);

#endif
