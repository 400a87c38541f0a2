#ifndef FTX_TIMED_RUN_H
#define FTX_TIMED_RUN_H
#include "timed/problem.h"
#include "timed/timeline.h"

/* `ftx timed`: decides the properties of a timed model, and writes the files that were asked for. */

typedef struct {
    timed_sources sources;
    timed_engine engine;
    const char *hints, *certificate, *vcd, *emit; /* paths, or NULL */
} timed_request;

typedef struct {
    const timed_property *property;
    timed_verdict verdict;
    timed_answer answers[CLAIM_KINDS];
    const char *reason; /* why it is undecided */
    timeline failure;
    bool never_triggered;
    bool vacuous;  /* it holds only since no run can refute it, which is an error */
    bool measured; /* every response comes from `least` to `most` after its trigger */
    timed_extreme least, most;
    const char *unmeasured; /* why a bounded response has no such bounds */
    bool validated;
    string_vec needed; /* by `refine`, as hints */
} timed_finding;

typedef struct {
    timed_problem problem;
    VEC(timed_finding) findings;
    bool no_divergent_run;
    const char *stopped; /* why the certificate, or the search for a run and for triggers, was not finished */
    bool certificate_written;
    const timed_finding *drawn; /* in the waveform */
} timed_result;

timed_result timed_check(pool *p, const timed_request *request);
/* The same for a problem that has been read. */
timed_result timed_check_problem(pool *p, const timed_request *request, timed_problem q);

#endif
