#ifndef FTX_CHECKER_CORE_JOB_H
#define FTX_CHECKER_CORE_JOB_H
#include "checker/core/result.h"

/* In how many of the cycles that stand for all a fault at each site is proved to be masked and repaired. */
typedef struct {
    uint32_t *cycles_proved; /* by node */
    uint32_t cycles_needed;
} site_progress;

static inline bool site_is_proved(const site_progress *progress, node_id site) {
    return progress->cycles_proved[site] >= progress->cycles_needed;
}

/* A problem on its way through the engines. It outlasts their pools, so what they have proved survives a timeout. */
typedef struct {
    pool *pool;
    problem problem; /* pruned */
    u32_vec dead, sites;
    bool certify, whole_groups;
    budget budget;
    site_progress progress;
    check_result result;
} job;

job *job_new(pool *p, const problem *q, const check_options *options);

u32_vec job_open_sites(pool *p, const job *j);

/* Starts the evidence anew, with its first two lines. */
void job_begin_evidence(job *j, const char *kind);
void job_conclude_masked(job *j, engine by);
/* Concludes "not masked" if the trace replays to a failure, and returns whether it does. */
bool job_offer_trace(job *j, const trace *t);
/* The same for a trace that must replay. */
void job_refute(job *j, const trace *t, engine by, const char *method);

#endif
