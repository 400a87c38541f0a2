/* How long the state stays wrong after a fault. This is for the report only, and no certificate covers it. */
#include "checker/repair.h"

#include <string.h>

#include "checker/symbolic/symbolic.h"

enum { LONGEST_REPAIR = 64, HOLDING_WORK = 20000000, LONGEST_LOOP = 4096 };

static void sift_nothing(site_sieve *sieve, const u32_vec *suspects) {
    (void)sieve;
    (void)suspects;
}

static void try_longer_runs(pool *p, void *argument) {
    job *j = argument;
    symbolic_check(p, j,
                   &(site_sieve){.sift = sift_nothing, .refuted = NEW_ARRAY(p, bool, j->problem.net->nodes.count)});
}

void repair_describe(pool *p, const problem *q, check_result *result) {
    pool *scratch = pool_new(p);
    problem patient = *q;
    patient.faults.k = LONGEST_REPAIR;
    job *j = job_new(scratch, &patient, &(check_options){.budget = BUDGET_GLANCE});
    ftx_diag diag;
    ftx_status status = pool_try(scratch, try_longer_runs, j, &diag);
    result->repair = j->result.repair;
    u32_append(p, &result->unrepaired, j->result.unrepaired.at, j->result.unrepaired.count);
    pool_free(scratch);
    if (status == FTX_INTERNAL) fail_again(p, status, &diag);
}

typedef struct {
    replay struck, clean;
} replay_pair;

static void step_both(replay_pair *runs, const trace_cycle *cycle, bool with_fault) {
    (with_fault ? replay_step : replay_step_fault_free)(&runs->struck, cycle);
    replay_step_fault_free(&runs->clean, cycle);
}

/* Holds the inputs, and looks for a loop of the two states by Brent's method. */
static bool differs_for_ever(pool *p, const replay_pair *from, const trace_cycle *held, size_t *work) {
    const netlist *n = from->struck.net;
    size_t cells = n->cells.count;
    replay_pair runs = *from;
    runs.struck.state = pool_copy(p, from->struck.state, cells, sizeof(bool));
    runs.clean.state = pool_copy(p, from->clean.state, cells, sizeof(bool));
    bool *mark = NEW_ARRAY(p, bool, 2 * cells);
    for (size_t cycle = 1; cycle < LONGEST_LOOP && *work < HOLDING_WORK; cycle++, *work += 2 * n->nodes.count) {
        if (memcmp(runs.struck.state, runs.clean.state, cells) == 0) return false;
        if (memcmp(mark, runs.struck.state, cells) == 0 && memcmp(mark + cells, runs.clean.state, cells) == 0)
            return true;
        if (!(cycle & (cycle - 1))) {
            memcpy(mark, runs.struck.state, cells);
            memcpy(mark + cells, runs.clean.state, cells);
        }
        step_both(&runs, held, false);
    }
    return false;
}

bool repair_never_comes(pool *p, const problem *q, const trace *t) {
    pool *scratch = pool_new(p);
    problem live = problem_pruned(scratch, q, &(u32_vec){0});
    replay_pair runs = {replay_start(scratch, live.net, q->faults.model),
                        replay_start(scratch, live.net, q->faults.model)};
    bool struck = false, found = false;
    size_t work = 0;
    for (size_t i = 0; i < t->count && !found && work < HOLDING_WORK; i++) {
        step_both(&runs, &t->at[i], !struck);
        struck |= t->at[i].site != NO_NODE;
        bool *held = pool_copy(scratch, t->at[i + 1 < t->count ? i + 1 : i].inputs, q->net->inputs.count, sizeof(bool));
        vec_each (position, &q->ticks) held[*position] = true;
        found = struck && differs_for_ever(scratch, &runs, &(trace_cycle){held, .site = NO_NODE}, &work);
    }
    pool_free(scratch);
    return found;
}
