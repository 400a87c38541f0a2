#ifndef FTX_PROPERTIES_ASSERTION_H
#define FTX_PROPERTIES_ASSERTION_H
#include "base/hash.h"
#include "faultsem/unroller.h"
#include "properties/expression.h"

typedef struct {
    const char *name;   /* with its case, as in "dead(k=0,l=1)" */
    const char *family; /* without */
    place where;
    const netlist *design;
    const hash_map *counterparts; /* see signals_counterparts */
    bool from_reset;
    uint32_t cycles;
    const expression *antecedent, *consequent;
    expression_vec faults;    /* each an EXPR_FAULT */
    expression_vec variables; /* those that it mentions, as they were declared */
} assertion;

typedef VEC(assertion) assertion_vec;

/* Reads a .ftp file, which has at least one assertion. The language is in docs/assertions.md. */
assertion_vec assertions_parse(pool *p, const netlist *design, const char *file, const char *bytes, size_t size);
/* Keeps those that one of the globs names, or all if there is none. */
assertion_vec assertions_select(pool *p, assertion_vec all, string_vec globs);

#endif
