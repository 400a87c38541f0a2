#ifndef FTX_PROPERTIES_CERTIFY_H
#define FTX_PROPERTIES_CERTIFY_H
#include "properties/run.h"

/* The certificate of a verdict, in `kept`, once the verifier has accepted it; empty if a verdict by exhaustive
 * simulation can be given no evidence. Its claim is a bare problem, whose `bad` says that the assertion fails. */
text assertion_certificate(pool *kept, pool *p, const assertion_results *report, const assertion_result *result);
/* A manifest, then the certificates that the results have. Writes nothing if there is none. */
void assertions_write_bundle(pool *p, const char *path, const assertion_results *report, string_vec options);

#endif
