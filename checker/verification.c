/* A certificate may prove less than the files pose: the narrower claim that `check` falls back on, or one of version 1.
 * It then stands for "masked" only as long as `check` itself does not refute the full claim. Nor does it if its
 * alarms or its assumption excuse the runs without faults. */
#include "checker/verification.h"

#include "checker/masking.h"
#include "checker/vacuity.h"

verify_result verification_run(pool *p, const verify_request *request) {
    verify_result r = certificate_verify(p, request);
    if (!r.objection && r.wanted) {
        assumption_require_keepable(p, r.wanted);
        r.objection = alarms_doubt(p, r.wanted);
    }
    if (r.objection || !r.may_be_refuted) return r;
    masking_request full = {request->files, .terms = request->terms, .verdict_only = true, .never_waits = true};
    const contract *claimed = r.claims.parts.at[0].claim.contract;
    if (!full.terms.scheme) full.terms.scheme = claimed->scheme;
    masking_result checked = masking_check(p, &full);
    pool_poll(p);
    if (checked.answer == VERDICT_NOT_MASKED)
        r.objection = pool_printf(
            p, "it leaves out %s, and with that the circuit is not masked; 'ftx check' shows the run", r.leaves_out);
    return r;
}
