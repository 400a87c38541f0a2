#ifndef FTX_AUDIT_COQ_H
#define FTX_AUDIT_COQ_H
#include "base/vec.h"

/* Coq's programs, run on a development with the logical name Ftx. A function that returns a string gives NULL, or what
 * Coq complained of. A program that is not installed is a failure. */
typedef struct {
    const char *sources, *objects; /* absolute folders, of the .v and the .vo files */
    string_vec files;              /* the .v files, relative to `sources` */
} coq_project;

const char *coq_version(pool *p);
/* Compiles every file into `objects`. */
const char *coq_build(pool *p, const coq_project *project);
/* For a build made earlier: a source that has no object, or a newer date than its object; else NULL. */
const char *coq_stale_source(pool *p, const coq_project *project);
/* Runs coqchk on every object. Lists in *unproved the project's own axioms and admitted proofs, and whatever was
 * accepted with one of the kernel's checks switched off. */
const char *coq_recheck(pool *p, const coq_project *project, string_vec *unproved);

typedef struct {
    const char *name;      /* without the leading "Ftx." */
    const char *statement; /* on one line */
    string_vec assumptions;
} coq_theorem;

/* Fills in the statement and the assumptions of each named theorem. */
const char *coq_describe(pool *p, const coq_project *project, coq_theorem *theorems, size_t count);

#endif
