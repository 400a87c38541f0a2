#ifndef FTX_TIMED_VERIFICATION_H
#define FTX_TIMED_VERIFICATION_H
#include "timed/certificate/certificate.h"
#include "timed/problem.h"

/* A file that has been read to learn its kind. */
typedef struct {
    const char *path; /* of a copy, if the original is a pipe that cannot be read again */
    bool is_timed;
    text content; /* only if it is timed */
} opened_certificate;

opened_certificate certificate_open(pool *p, const char *path);

typedef enum { TIMED_EXPECT_ANY, TIMED_EXPECT_HOLDS, TIMED_EXPECT_MASKED } timed_expectation;

typedef struct {
    opened_certificate certificate;
    timed_sources sources; /* with no model, nothing is compared */
    timed_expectation expected;
} timed_verify_request;

typedef struct {
    timed_stated_parts parts; /* none unless the verifier accepts them */
    timed_verdict verdict;    /* fails if one part does, and holds if all do */
    bool valid;               /* the verifier accepts the parts, and they are those of the files */
    const char *objection;    /* why it is invalid or not as expected; NULL if it is accepted */
} timed_verify_result;

timed_verify_result timed_verify(pool *p, const timed_verify_request *request);

#endif
