#ifndef FTX_PROPERTIES_CERTIFY_H
#define FTX_PROPERTIES_CERTIFY_H
#include "properties/run.h"

/* The certificate of a verdict, in `kept`, once the verifier has accepted it; empty if a verdict by exhaustive
 * simulation can be given no evidence. Its claim is a bare problem, whose `bad` says that the assertion fails. */
text assertion_certificate(pool *kept, pool *p, const assertion_results *report, const assertion_result *result);
/* Those on start values matter only from reset. */
string_vec design_assumptions(pool *p, const netlist *design, bool from_reset);

#endif
