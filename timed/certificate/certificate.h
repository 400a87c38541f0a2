#ifndef FTX_TIMED_CERTIFICATE_CERTIFICATE_H
#define FTX_TIMED_CERTIFICATE_CERTIFICATE_H
#include "base/text.h"
#include "timed/model/query.h"

/* The format is in docs/timed-certificates.md. */
#define TIMED_CERTIFICATE_HEADER "ftx-timed-certificate 1"

/* A property, with a goal that is not TIMED_MEASURE. */
typedef struct {
    const char *name;
    const timed_model *model;
    const timed_goal *goal;
    const timed_answer *answer; /* one with no evidence is written as `uncertified` */
} timed_part;

/* Whether the answer has evidence that a certificate can hold. */
bool timed_is_certified(const timed_answer *answer);
text timed_certificate_text(pool *p, const timed_part *parts, size_t count);
/* The lines from `model` to the goal, as a certificate has them. */
const char *timed_claim_text(pool *p, const timed_model *m, const timed_goal *goal);

typedef struct {
    const char *name;
    const char *claim;     /* for timed_claim_matches */
    timed_verdict verdict; /* that the evidence is for; TIMED_UNDECIDED if it is uncertified */
} timed_stated_part;
typedef VEC(timed_stated_part) timed_stated_parts;

/* Whether the first line is that of a timed certificate, of any version. */
bool timed_is_certificate(const char *bytes, size_t size);
/* What a certificate states. Only ftx-verifier tells whether it is true. */
timed_stated_parts timed_certificate_parse(pool *p, const char *file, const char *bytes, size_t size);

/* Whether a stated claim is this one, as it is or after timed_split_differences. */
bool timed_claim_matches(pool *p, const char *claim, const timed_model *m, const timed_goal *goal);

#endif
