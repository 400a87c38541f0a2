#ifndef FTX_EXPR_PARSER_H
#define FTX_EXPR_PARSER_H
#include <string.h>
#include <strings.h>

#include "expr/lexer.h"
#include "expr/syntax.h"

/* For the parsers of languages that hold expressions: a position among tokens, and the rules that they share. */

enum { DEEPEST_SYNTAX = 600 };

typedef struct parser parser;
typedef const syntax *rule(parser *ps);

struct parser {
    pool *pool;
    const token *next;
    unsigned depth;
    bool in_condition; /* whose tokens are not spelled as the user wrote them */
    dialect dialect;
    rule *enclosed; /* what stands between parentheses; by default a formula */
};

static inline bool sees(const parser *ps, const char *word) {
    if (ps->next->kind != TOKEN_WORD && ps->next->kind != TOKEN_SYMBOL) return false;
    return (ps->dialect == DIALECT_VERILOG ? strcmp : strcasecmp)(ps->next->text, word) == 0;
}

static inline bool sees_one_of(const parser *ps, const char *const *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (sees(ps, words[i])) return true;
    return false;
}

static inline bool takes(parser *ps, const char *word) {
    if (!sees(ps, word)) return false;
    ps->next++;
    return true;
}

static inline _Noreturn void expected(const parser *ps, const char *what) {
    const token *t = ps->next;
    if (ps->in_condition) fail_at(ps->pool, t->where, "%s is expected", what);
    if (t->kind == TOKEN_END) fail_at(ps->pool, t->where, "expected %s, but the file ends", what);
    bool stray_else = ps->dialect == DIALECT_FTP && sees(ps, "else");
    fail_at(ps->pool, t->where, "expected %s, not '%s'%s", what, t->text,
            stray_else ? "; a branch with 'and' or 'or' in it needs parentheses" : "");
}

static inline void require(parser *ps, const char *word) {
    if (!takes(ps, word)) expected(ps, pool_printf(ps->pool, "'%s'", word));
}

static inline void descend(parser *ps) {
    if (++ps->depth > DEEPEST_SYNTAX) fail_at(ps->pool, ps->next->where, "this is nested too deeply");
}

static inline syntax *begin(const parser *ps, syntax_kind kind) {
    syntax *s = NEW(ps->pool, syntax);
    *s = (syntax){.kind = kind, .where = ps->next->where, .text = ps->next->text};
    return s;
}

/* The next token gives its place and text, and is taken. */
static inline syntax *begin_taking(parser *ps, syntax_kind kind) {
    syntax *s = begin(ps, kind);
    ps->next++;
    return s;
}

static inline syntax *add(parser *ps, syntax *whole, const syntax *part) {
    vec_push(ps->pool, &whole->parts, part);
    return whole;
}

/* Verilog's expressions; a value with its selections; and an expression, perhaps after `not` or `if`. */
rule parse_expression, parse_postfixed, parse_prefixed;
/* One link, or a node of that kind over several with the word between them. */
const syntax *parse_chain(parser *ps, const char *word, syntax_kind kind, rule *link);

#endif
