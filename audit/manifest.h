#ifndef FTX_AUDIT_MANIFEST_H
#define FTX_AUDIT_MANIFEST_H
#include <jansson.h>

#include "base/vec.h"

/* proofs/audit.json: what the proofs are expected to say. docs/assessor.md describes it. */
#define MANIFEST_NAME "audit.json"

typedef struct {
    const char *name, *meaning, *statement;
    bool primitives; /* it may rest on Coq's machine integers and arrays */
} listed_theorem;

typedef struct {
    const char *path; /* relative to the proofs */
    const char *role;
    const char *fingerprint; /* NULL unless statements depend on the file */
} trusted_file;

typedef struct {
    const char *section, *claim;
    string_vec theorems, tests;
} paper_claim;

typedef struct {
    const char *path;
    json_t *json; /* owns the strings */
    VEC(listed_theorem) theorems;
    VEC(trusted_file) trusted;
    VEC(paper_claim) paper;
} manifest;

manifest manifest_read(pool *p, const char *proofs);
/* Writes the file again, with the statements and fingerprints that `m` now has. */
void manifest_write(pool *p, const manifest *m);

#endif
