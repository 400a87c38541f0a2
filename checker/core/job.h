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

/* Sites of one kind that are equal without faults: where one upset waits, a second does most harm at its copy. */
typedef struct {
    node_id *next; /* by site: the next of them, in a ring */
    u32_vec cells; /* those that are cells, and not alone in their ring */
} site_copies;

/* A problem on its way through the engines. It outlasts their pools, so what they have proved survives a timeout. */
typedef struct {
    pool *pool;
    problem problem; /* pruned */
    u32_vec dead, sites;
    node_id own_nodes; /* any further nodes are auxiliary */
    bool certify, whole_groups;
    budget budget;
    site_progress progress;
    u32_vec weak_sites; /* some at which a proof has failed */
    site_copies copies; /* all zero until there is an invariant */
    check_result result;
} job;

job *job_new(pool *p, const problem *q, const check_options *options);

u32_vec job_open_sites(pool *p, const job *j);
/* Nodes that are equal or opposite without faults have keys that differ at most in the lowest bit. */
void job_note_copies(job *j, const uint32_t *keys);

/* Starts the evidence anew, with its lines up to the auxiliary nodes. */
void job_begin_evidence(job *j, const char *kind);
void job_conclude_masked(job *j, engine by);
/* Concludes "not masked" if the trace replays to a failure, and returns whether it does. */
bool job_offer_trace(job *j, const trace *t);
/* The same for a trace that must replay. */
void job_refute(job *j, const trace *t, engine by, const char *method);

#endif
