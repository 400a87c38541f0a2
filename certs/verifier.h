#ifndef FTX_CERTS_VERIFIER_H
#define FTX_CERTS_VERIFIER_H
#include "certs/certificate.h"

typedef struct {
    bool valid;
    const char *reason; /* why not */
} validation;

/* The path of ftx-verifier: $FTX_VERIFIER, or beside the running program, or on PATH. Fails if there is none, so call
 * it before long work. */
const char *verifier_find(pool *p);
validation verifier_run(pool *p, const char *certificate_path);
/* Writes the certificate, and lets it appear at `path` only once the verifier has accepted it. A refusal is a fault of
 * ftx: FTX_INTERNAL. */
void certificate_publish(pool *p, const char *path, const claim *c, const text *evidence);
/* The same, where a refusal is an answer. */
validation certificate_offer(pool *p, const char *path, const claim *c, const text *evidence);
/* Returns the certificate that the verifier has accepted, in `kept`, for a file of several. */
text certificate_validated(pool *kept, pool *p, const claim *c, const text *evidence);

#endif
