#ifndef FTX_AUDIT_SOURCES_H
#define FTX_AUDIT_SOURCES_H
#include "base/text.h"
#include "base/vec.h"

/* The files below `folder`, at any depth, whose names match the glob: sorted, and relative to the folder. */
string_vec sources_find(pool *p, const char *folder, const char *glob);
/* Of a file, or of all the C files below a folder; 0 if there is neither. */
size_t sources_line_count(pool *p, const char *path);
/* Carriage returns play no part in it. It shows a change, and is no defence against forgery. */
const char *sources_fingerprint(pool *p, const char *path);
/* The lines of a Coq file on which `Admitted` stands, outside comments and strings. */
u32_vec sources_admitted_lines(pool *p, const char *path);

#endif
