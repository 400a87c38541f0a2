#ifndef FTX_PROPERTIES_ELABORATE_H
#define FTX_PROPERTIES_ELABORATE_H
#include "expr/syntax.h"
#include "properties/design.h"
#include "properties/signals.h"

/* From syntax to expressions. */

/* The names in force, innermost first. */
typedef struct environment {
    const struct environment *outer;
    const char *name;
    const expression *value;  /* NULL in a definition with parameters, */
    const syntax *definition; /* which sees the names outside itself */
    uint32_t case_number;     /* from 1, if a `for` gave the name */
} environment;

typedef struct {
    expression_store store;
    const assertion_design *design;
    signal_table *signals;
    unsigned depth;
} elaborator;

const environment *scope_add(elaborator *e, environment added);
const environment *scope_find(elaborator *e, const environment *names, const char *name);

/* Any expression: a path, a value, an action or a fault. */
const expression *elaborate(elaborator *e, const environment *names, const syntax *s);
const expression *elaborate_condition(elaborator *e, const environment *names, const syntax *s);
const expression *elaborate_faults(elaborator *e, const environment *names, const syntax *s);
int64_t elaborate_number(elaborator *e, const environment *names, const syntax *s, const char *what, int64_t least,
                         int64_t most);

/* Calls `visit` for each case of a FOR that passes its filter. */
typedef void case_visitor(elaborator *e, const environment *names, const syntax *body, void *context);
void for_each_case(elaborator *e, const environment *names, const syntax *loop, case_visitor *visit, void *context);

#endif
