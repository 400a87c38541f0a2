#ifndef FTX_PROPERTIES_CERTIFY_H
#define FTX_PROPERTIES_CERTIFY_H
#include "properties/obligation.h"
#include "properties/report.h"

/* Both publish a certificate that the verifier has accepted, and mark the results that it covers. Its claim is a bare
 * problem, whose `bad` says that an assertion fails. */

void certify_failure(pool *p, assertion_report *report, assertion_result *failed, const char *path);
/* Covers all the proved assertions for which evidence can be had; if there is none, writes nothing. */
void certify_proofs(pool *p, assertion_report *report, const char *path);

#endif
