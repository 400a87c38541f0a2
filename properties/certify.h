#ifndef FTX_PROPERTIES_CERTIFY_H
#define FTX_PROPERTIES_CERTIFY_H
#include "properties/report.h"

/* The certificate of a verdict, in `kept`, once the verifier has accepted it; empty if a sweep's verdict can be given
 * no evidence. Its claim is a bare problem, whose `bad` says that the assertion fails. */
text assertion_certificate(pool *kept, pool *p, const assertion_report *report, const assertion_result *result);

#endif
