#ifndef FTX_EXPR_SYNTAX_H
#define FTX_EXPR_SYNTAX_H
#include "base/vec.h"

/* A .ftp file as it was written. Each kind lists its parts; one in brackets may be NULL. */
typedef enum {
    SYNTAX_LIST,      /* any number */
    SYNTAX_NUMBER,    /* `text` */
    SYNTAX_NAME,      /* `text` */
    SYNTAX_QUOTED,    /* `text`, which names a signal whatever is defined */
    SYNTAX_MEMBER,    /* scope, and `text` after the dot */
    SYNTAX_INDEX,     /* value, index */
    SYNTAX_SLICE,     /* value, left, right; `text` is ":", "+:" or "-:" */
    SYNTAX_CALL,      /* the arguments of `text` */
    SYNTAX_UNARY,     /* the operand of `text` */
    SYNTAX_BINARY,    /* the two operands of `text` */
    SYNTAX_TERNARY,   /* condition, if true, if false */
    SYNTAX_CONCAT,    /* any number */
    SYNTAX_REPEAT,    /* count, CONCAT */
    SYNTAX_AND,       /* any number */
    SYNTAX_OR,        /* any number */
    SYNTAX_NOT,       /* operand */
    SYNTAX_IF,        /* condition, then, [else] */
    SYNTAX_NEXT,      /* operand, [cycles] */
    SYNTAX_DURING,    /* operand, LIST of RANGE */
    SYNTAX_ALWAYS,    /* operand */
    SYNTAX_UNTIL,     /* left, right, [cycles] */
    SYNTAX_FORCE,     /* target, value */
    SYNTAX_TRIGGERS,  /* trigger, action */
    SYNTAX_RANGE,     /* first, [last] */
    SYNTAX_CASE,      /* LIST of NAME; then RANGE, or LIST of rows, each a LIST with a value for each name */
    SYNTAX_FOR,       /* LIST of CASE, [filter], body: a formula, or a LIST of statements */
    SYNTAX_VAR,       /* LIST of NAME, [left], [right]; `flag` if signed */
    SYNTAX_LET,       /* `text` is defined; [LIST of NAME], body */
    SYNTAX_ASSERTION, /* `text` is its name; [cycles], antecedent, consequent, LIST of faults; `flag` if from reset */
    /* TESLA has these too, and UNTIL with no cycles. */
    SYNTAX_THEN,       /* any number */
    SYNTAX_XOR,        /* any number */
    SYNTAX_EVENTUALLY, /* operand */
    SYNTAX_WITHIN,     /* operand, least time, most time */
} syntax_kind;

typedef struct syntax {
    syntax_kind kind;
    place where;
    const char *text;
    bool flag;
    VEC(const struct syntax *) parts;
} syntax;

/* A LIST of statements. */
const syntax *syntax_parse(pool *p, const char *file, const char *bytes, size_t size);
/* A tree of OR, AND and NOT over QUOTED names, each alone or in a BINARY "==" or "!=" with a NUMBER or another. A place
 * is a column of the text. */
const syntax *syntax_parse_condition(pool *p, const char *condition);

#endif
