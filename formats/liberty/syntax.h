#ifndef FTX_FORMATS_LIBERTY_SYNTAX_H
#define FTX_FORMATS_LIBERTY_SYNTAX_H
#include "base/text.h"
#include "base/vec.h"

/* The statements of a Liberty file. A group's body is only matched for braces until it is asked for, so the tables of a
 * library cost little, and a mistake in one cell does not spoil the others. */
typedef struct {
    const char *file, *at, *line_start;
    size_t line;
    const char *cell;          /* for diagnostics; NULL outside one */
    const string_vec *outputs; /* files that the caller will write, which no include_file may name */
} liberty_cursor;

typedef struct {
    const char *name; /* in lower case */
    place where;
    const char *value;    /* of `name : value`, and else NULL */
    string_vec arguments; /* of `name (arguments)`, which may be a group */
    liberty_cursor body;  /* `at` is NULL unless it is a group */
} liberty_statement;

typedef VEC(liberty_statement) liberty_statements;

/* The outermost statements of a file's bytes, which may be compressed and are taken over. In both functions, an
 * include_file is replaced by that file's statements. */
liberty_statements liberty_parse(pool *p, const char *path, text bytes, const string_vec *outputs);
/* None if the statement is no group. */
liberty_statements liberty_body(pool *p, const liberty_statement *group);

bool liberty_is(const liberty_statement *s, const char *name);

#endif
