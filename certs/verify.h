#ifndef FTX_CERTS_VERIFY_H
#define FTX_CERTS_VERIFY_H
#include "certs/bundle.h"
#include "certs/circuits.h"

typedef struct {
    const char *certificate;
    const bundle *claims;   /* what bundle_validate has made of it; NULL if that is still to do */
    circuit_files files;    /* with no source, nothing is compared */
    bool expect_masked;     /* and under terms as strong as these: */
    contract_options terms; /* with no scheme, the claim's; a k of 0 is the scheme's own */
    bool allows_no_sites;   /* a claim about runs without faults only will do */
    bool terms_are_given;   /* so a bare problem, which has none, will not do */
} verify_request;

typedef struct {
    bundle claims;
    bool valid;             /* the verifier accepts all the claims, and they are about the files */
    const char *objection;  /* why it is invalid or not as expected; NULL if it is accepted */
    const char *leaves_out; /* what the files hold beyond a claim that is accepted; may be NULL */
    bool may_be_refuted;    /* that could refute the claim, and `check` must be asked */
    string_vec assumptions; /* of the files that a campaign or assertions were compared with */
    contract *wanted;       /* what the options ask for, if that was compared with a claim */
} verify_result;

/* Callers use verification_run, which also asks `check` where it must. */
verify_result certificate_verify(pool *p, const verify_request *request);

#endif
