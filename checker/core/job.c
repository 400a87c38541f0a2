/* The state that the engines share: the pruned problem, the sites proved so far, and the result. */
#include "checker/core/job.h"

#include "base/hash.h"
#include "certs/certificate.h"

job *job_new(pool *p, const problem *q, const check_options *options) {
    job *j = NEW(p, job);
    *j = (job){.pool = p,
               .certify = options->certify,
               .whole_groups = options->whole_groups,
               .budget = options->budget,
               .progress = {NEW_ARRAY(p, uint32_t, q->net->nodes.count), 1},
               .result = {.evidence = {.pool = p}, .repair = REPAIR_UNKNOWN}};
    j->problem = problem_pruned(p, q, &j->dead);
    j->own_nodes = netlist_size(q->net);
    j->sites = problem_sites(p, &j->problem);
    return j;
}

u32_vec job_open_sites(pool *p, const job *j) {
    u32_vec open = {0};
    vec_each (site, &j->sites)
        if (!site_is_proved(&j->progress, *site)) vec_push(p, &open, *site);
    return open;
}

void job_note_copies(job *j, const uint32_t *keys) {
    const netlist *n = j->problem.net;
    site_copies *c = &j->copies;
    if (!c->next) c->next = NEW_ARRAY(j->pool, node_id, n->nodes.count);
    hash_map first_with = {.pool = pool_new(j->pool)};
    vec_each (site, &j->sites) {
        bool is_cell = n->nodes.at[*site].kind == NODE_CELL;
        node_id first = *map_at(&first_with, hash_pair(keys[*site] / 2, is_cell), *site);
        c->next[*site] = *site == first ? first : c->next[first];
        c->next[first] = *site;
    }
    pool_free(first_with.pool);
    c->cells.count = 0;
    vec_each (cell, &n->cells)
        if (n->nodes.at[*cell].site && c->next[*cell] != *cell) vec_push(j->pool, &c->cells, *cell);
}

void job_begin_evidence(job *j, const char *kind) {
    text *out = &j->result.evidence;
    text_truncate(out, 0);
    if (!j->certify) return;
    text_printf(out, "evidence %s\n", kind);
    write_gaps(out, "dead", j->dead.at, j->dead.count);
    write_auxiliary(out, j->problem.net, j->own_nodes);
}

void job_conclude_masked(job *j, engine by) {
    j->result.verdict = VERDICT_MASKED;
    j->result.engine = by;
    j->result.fault_free_safe = true;
}

bool job_offer_trace(job *j, const trace *t) {
    trace failing = *t;
    failing.count = trace_refutes_after(j->pool, &j->problem, t);
    if (!failing.count) return false;
    j->result.trace = trace_copy(j->pool, &failing, j->problem.net);
    j->result.verdict = VERDICT_NOT_MASKED;
    j->result.engine = ENGINE_SYMBOLIC;
    j->result.method = "a run from the SAT solver";
    return true;
}

void job_refute(job *j, const trace *t, engine by, const char *method) {
    if (!job_offer_trace(j, t)) fail(j->pool, FTX_INTERNAL, "the %s engine's trace does not replay", engine_names[by]);
    j->result.engine = by;
    j->result.method = method;
}
