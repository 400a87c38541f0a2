#ifndef FTX_TIMED_TESLA_PARSE_H
#define FTX_TIMED_TESLA_PARSE_H
#include "expr/lexer.h"
#include "expr/syntax.h"

typedef enum { TESLA_ASSERT, TESLA_RESTRICT, TESLA_NEVER, TESLA_FAIR } tesla_kind;

typedef struct {
    tesla_kind kind;
    const char *text; /* as it was written, on one line */
    const char *scope;
    place where;            /* NOWHERE for an option */
    const syntax *trigger;  /* NULL if every step is one */
    const syntax *response; /* or the condition of an option */
} tesla_statement;
typedef VEC(tesla_statement) tesla_statements;

/* Appends the statements, whose names begin with `scope`. */
void tesla_parse(pool *p, token_vec tokens, const char *scope, tesla_statements *into);
/* The value of --never or --fair. */
tesla_statement tesla_parse_option(pool *p, tesla_kind kind, const char *condition);

#endif
