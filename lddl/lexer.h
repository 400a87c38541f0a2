#ifndef FTX_LDDL_LEXER_H
#define FTX_LDDL_LEXER_H
#include "base/text.h"

#include "base/scanner.h"

/* Any other token is its own character. */
enum { TOKEN_END = 256, TOKEN_WORD, TOKEN_QUOTED, TOKEN_THEN, TOKEN_ARROW };

typedef struct {
    int kind;
    const char *at; /* of a quoted name: what is between the quotes */
    size_t length;
    uint32_t line, column;
} lddl_token;

typedef struct {
    pool *pool;
    scanner in;
    lddl_token token; /* the next one to be taken */
    text unquoted;
} lexer;

lexer lexer_start(pool *p, const char *file, const char *bytes, size_t size);
lddl_token lexer_take(lexer *l);
/* Takes the next token if it is of this kind. */
bool lexer_accept(lexer *l, int kind);
/* Or else fails with "expected WHAT, not ...". */
void lexer_expect(lexer *l, int kind, const char *what);
_Noreturn void lexer_refuse(const lexer *l, lddl_token found, const char *expected);
place token_place(const lexer *l, lddl_token t);
/* Whether it is this word, unquoted, in any letter case. */
bool token_is(lddl_token t, const char *keyword);
/* The name that a word or a quoted name stands for; it lasts until the next call. */
const text *token_name(lexer *l, lddl_token t);

#endif
