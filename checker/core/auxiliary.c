/* A job on a problem with auxiliary nodes, and the way back from its result. */
#include "checker/core/auxiliary.h"

job *job_extended(pool *p, const job *j, const netlist *extended) {
    job *made = pool_copy(p, j, 1, sizeof *j);
    made->pool = p;
    made->problem.net = extended;
    made->progress = (site_progress){NEW_ARRAY(p, uint32_t, extended->nodes.count), 1};
    made->copies = (site_copies){0};
    made->result = (check_result){.evidence = {.pool = p}, .repair = REPAIR_UNKNOWN};
    return made;
}

static u32_vec nodes_below(pool *p, const u32_vec *nodes, node_id end) {
    u32_vec kept = {0};
    vec_each (id, nodes)
        if (*id < end) vec_push(p, &kept, *id);
    return kept;
}

bool job_adopt(job *j, const job *extended) {
    const check_result *found = &extended->result;
    node_id end = netlist_size(j->problem.net);
    j->result.fault_free_safe |= found->fault_free_safe;
    if (found->verdict == VERDICT_UNDECIDED) return false;
    if (found->verdict == VERDICT_NOT_MASKED) {
        trace run = trace_copy(j->pool, &found->trace, extended->problem.net);
        vec_each (cycle, &run) cycle->latch_1 = nodes_below(j->pool, &cycle->latch_1, end);
        job_refute(j, &run, found->engine, pool_printf(j->pool, "%s", found->method));
        return true;
    }
    job_conclude_masked(j, found->engine);
    j->result.method = pool_printf(j->pool, "%s", found->method);
    j->result.repair = found->repair;
    j->result.unrepaired = nodes_below(j->pool, &found->unrepaired, end);
    text_truncate(&j->result.evidence, 0);
    text_bytes(&j->result.evidence, text_string(&found->evidence), found->evidence.count);
    return true;
}
