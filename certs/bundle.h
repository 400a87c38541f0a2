#ifndef FTX_CERTS_BUNDLE_H
#define FTX_CERTS_BUNDLE_H
#include "certs/certificate.h"

typedef struct {
    claim claim;
    const char *evidence; /* its kind */
} validated_claim;

/* A file of certificates, one after another: most have one, and a campaign's has one for each group of faults. */
typedef struct {
    const char *objection; /* NULL if all are valid */
    VEC(validated_claim) parts;
} bundle;

/* The file is read once, so the claims that come back are those that the verifier saw. */
bundle bundle_validate(pool *p, const char *path);

#endif
