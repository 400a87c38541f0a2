#ifndef FTX_CERTS_VERIFY_BUNDLE_H
#define FTX_CERTS_VERIFY_BUNDLE_H
#include "certs/verify.h"

/* What building a bundle's problems again from the files has shown. */
typedef struct {
    const char *mismatch;  /* it is about something else; NULL if not */
    const char *shortfall; /* it is about the files, but leaves some of what they and the options pose open */
    string_vec assumptions, made_up;
} bundle_comparison;

/* The verdict on a valid bundle of a campaign or of assertions. `files` is NULL if none were given; `options` are as a
 * manifest records them. */
verify_result bundle_verify(pool *p, const verify_request *request, const bundle_comparison *files, string_vec options);

#endif
