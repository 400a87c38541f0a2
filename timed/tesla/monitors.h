#ifndef FTX_TIMED_TESLA_MONITORS_H
#define FTX_TIMED_TESLA_MONITORS_H
#include "timed/model/query.h"
#include "timed/tesla/parse.h"
#include "timed/tesla/restrict.h"

/* A design under its restrictions and fairness conditions, to which the monitor of one property is added at a time. */
typedef struct {
    const timed_design *design;
    timed_model *model;
    restrictions restrictions;
    u32_vec fairness; /* conditions that a run meets again and again */
    bool narrowed;    /* there is a restriction or a fairness condition */
} restricted_design;

restricted_design monitors_restrict(pool *p, const timed_design *d, tesla_statements statements);

/* A model and a goal for it. The model is NULL where there is nothing to ask. */
typedef struct {
    const timed_model *model;
    timed_goal goal;
} timed_claim;

/* A property holds if it has no failure and no endless wait. */
typedef enum { CLAIM_NO_FAILURE, CLAIM_NO_ENDLESS_WAIT, CLAIM_KINDS } claim_kind;

typedef struct {
    timed_claim claims[CLAIM_KINDS];
    timed_claim never_triggered;
    bool waits; /* its response can take time */
    /* The response without its outer time bounds: the time that it takes, and the claims that it always succeeds. */
    timed_claim latency, unbounded[CLAIM_KINDS];
    bool is_bounded;
} property_claims;

/* For an assertion or a --never. */
property_claims monitors_of(pool *p, const restricted_design *r, const tesla_statement *property);
/* The claim that no fair run lets time diverge. */
timed_claim monitors_no_run(pool *p, const restricted_design *r);

/* One design with the monitors of all properties, of which each run follows at most one. Their verdicts are the signals
 * fails_N and waits_N, where N counts the properties from 1, and the fairness conditions are fair_N. */
timed_design *monitors_as_signals(pool *p, const restricted_design *r, tesla_statements statements);

#endif
