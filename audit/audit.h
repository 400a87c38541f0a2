#ifndef FTX_AUDIT_AUDIT_H
#define FTX_AUDIT_AUDIT_H
#include "audit/coq.h"
#include "audit/manifest.h"

typedef struct {
    const char *proofs;   /* NULL: those installed beside the program, or those of its source checkout */
    const char *examples; /* NULL: the folder `examples` beside the proofs */
    const char *build;    /* a build folder whose compiled proofs are taken, or NULL to compile them afresh */
    bool record;          /* accept the statements and the specification as they are, if all else is in order */
} audit_options;

typedef struct {
    const char *path;    /* relative to the examples */
    const char *refusal; /* NULL if it is valid */
} audited_certificate;

typedef struct {
    string_vec findings; /* the audit passes if there is none */
    const char *proofs, *examples, *verifier, *coq_version;
    size_t file_count, line_count;
    bool rechecked; /* coqchk accepted every file */
    manifest expected;
    coq_theorem *theorems; /* one for each that the manifest lists; NULL if Coq did not get that far */
    size_t *trusted_lines; /* one for each that the manifest lists; 0 if the file is not at hand */
    VEC(audited_certificate) certificates;
} audit_result;

/* What is wrong with the proofs is a finding; a missing folder or program is a failure. */
audit_result audit_run(pool *p, const audit_options *options);

#endif
