#ifndef FTX_PROPERTIES_ASSERTION_H
#define FTX_PROPERTIES_ASSERTION_H
#include "base/hash.h"
#include "faultsem/unroller.h"
#include "properties/design.h"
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
    bool is_endless;          /* it holds if it does over any number of cycles from `cycles` on */
    /* Of a statement of the design. A `cover` is the assertion that it is never hit. */
    bool is_own, is_cover;
    const expression *idle; /* control never reaches it */
} assertion;

typedef VEC(assertion) assertion_vec;

/* Reads a .ftp file, which has at least one assertion. The language is in docs/assertions.md. */
assertion_vec assertions_parse(pool *p, const netlist *design, const char *file, const char *bytes, size_t size);
/* Those of the file, or with a NULL path the design's own. `bytes` is the file's text. */
assertion_vec assertions_read(pool *p, circuit_files design, const char *path, const text *bytes);
/* Keeps those that one of the globs names, or all if there is none. */
assertion_vec assertions_select(pool *p, assertion_vec all, string_vec globs);

#endif
