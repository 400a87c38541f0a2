#ifndef FTX_CERTS_BUNDLE_H
#define FTX_CERTS_BUNDLE_H
#include "certs/certificate.h"
#include "certs/manifest.h"

typedef struct {
    claim claim;
    const char *evidence; /* its kind */
} validated_claim;

/* A file of certificates, one after another: most have one, and a campaign's has one for each group of faults. */
typedef struct {
    const char *objection; /* NULL if all are valid */
    VEC(validated_claim) parts;
    bundle_manifest manifest; /* lists the parts one for one, unless it is of the kind BUNDLE_OF_CLAIMS */
    bool is_version_1;        /* the manifest is then what the parts' `assume` lines tell, and may lack subjects */
} bundle;

/* The file is read once, so the claims that come back are those that the verifier saw. */
bundle bundle_validate(pool *p, const char *path);

typedef struct {
    bundle_manifest manifest;
    VEC(text) parts;
} bundle_draft;

/* The certificate must last as long as the draft. */
void bundle_add(pool *p, bundle_draft *b, const char *method, const u32_vec *subjects, const text *certificate);
void bundle_write(pool *p, const char *path, const bundle_draft *b);

#endif
