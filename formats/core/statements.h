#ifndef FTX_FORMATS_CORE_STATEMENTS_H
#define FTX_FORMATS_CORE_STATEMENTS_H
#include "base/names.h"

/* The `assert`, `assume` and `cover` statements of a design. */
typedef enum { STATEMENT_ASSERT, STATEMENT_ASSUME, STATEMENT_COVER, STATEMENT_KINDS } statement_kind;
extern const char *const statement_keywords[STATEMENT_KINDS];

/* The signals of a statement are named by the prefix, the reader's number for it, and a suffix. */
#define STATEMENT_PREFIX "ftx$statement$"
#define STATEMENT_ENABLED "$enabled"
#define STATEMENT_HOLDS "$holds"

/* Part of the name of each flip-flop that carries the cause of a concurrent statement to its effect. */
#define PENDING_PREFIX "ftx$pending$"

/* One statement in one instance. */
typedef struct {
    statement_kind kind;
    place where;
    const char *name;
    /* The names of two signals: control reaches the statement, and its condition is true. */
    const char *enabled, *holds;
    bool is_clocked; /* both are then flip-flops, and what they latch counts */
} design_statement;

typedef struct design_statements {
    VEC(design_statement) all;
} design_statements;

/* For a reader that leaves that many out; `where` is the first. */
void statements_warn_ignored(pool *p, place where, size_t count, bool are_readable);

#endif
