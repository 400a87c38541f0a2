/* Leads the fault-free circuit into rare states, and then repeats those runs with faults where the proof has failed. */
#include "checker/search/deep_runs.h"

#include "checker/search/random_runs.h"
#include "checker/search/run_tree.h"

enum { SINGLE_FAULT_TRIES = 2, LANE_OVERHEAD = 8 * LANES /* in nodes */ };

struct deep_search {
    pool *pool;
    const job *job;
    const u32_vec *suspects;
    run_tree *tree;
    simulator *simulator;
    rng random;
};

deep_search *deep_search_new(pool *p, const job *j, const u32_vec *suspects) {
    deep_search *d = NEW(p, deep_search);
    *d = (deep_search){p, j, j->weak_sites.count ? &j->weak_sites : suspects, run_tree_new(p, &j->problem),
                       .simulator = simulator_new(p, j->problem.net)};
    return d;
}

/* A cycle before `end`, at a distance of any order of magnitude. */
static uint32_t some_time_before(rng *random, uint32_t end) {
    uint32_t orders = 32 - (uint32_t)__builtin_clz(end | 1),
             distance = random_below(random, 2u << random_below(random, orders));
    return distance < end ? end - distance : 0;
}

/* A run with thousands of faults takes long to shorten, and mostly one of them will do. */
static void prefer_single_fault(deep_search *d, pool *p, trace *found) {
    const problem *q = &d->job->problem;
    size_t inputs = q->net->inputs.count;
    u32_vec struck = {0};
    lanes *script = NEW_ARRAY(p, lanes, found->count * inputs);
    for (size_t cycle = 0; cycle < found->count; cycle++) {
        for (size_t i = 0; i < inputs; i++) script[cycle * inputs + i] = lanes_all(found->at[cycle].inputs[i]);
        if (found->at[cycle].site != NO_NODE) vec_push(p, &struck, (uint32_t)cycle);
    }
    for (unsigned tries = 0; tries < SINGLE_FAULT_TRIES && struck.count > 1; tries++) {
        uint32_t from[LANES];
        random_plan plan = {random_word(&d->random),
                            (uint32_t)found->count,
                            .most_faults = 1,
                            .script = script,
                            .scripted_cycles = (uint32_t)found->count,
                            .struck_from = from};
        for (unsigned lane = 0; lane < LANES; lane++) {
            from[lane] = struck.at[some_time_before(&d->random, (uint32_t)struck.count - 1)];
            plan.first[lane] = found->at[from[lane]].site;
        }
        trace single = {0};
        if (!random_runs_refute(d->pool, d->simulator, q, &plan, &single)) continue;
        *found = single;
        return;
    }
}

static bool strike_along(deep_search *d, pool *p, const lane_runs *runs, trace *found) {
    const problem *q = &d->job->problem;
    uint32_t from[LANES];
    random_plan plan =
        random_plan_at(d->suspects, d->suspects, runs->cycles + random_run_length(q), random_word(&d->random));
    if (random_word(&d->random) % 4 == 0) random_plan_pair(&plan, d->job);
    plan.script = runs->inputs;
    plan.scripted_cycles = runs->cycles;
    plan.struck_from = from;
    for (unsigned lane = 0; lane < LANES; lane++)
        from[lane] = q->faults.most_faults ? some_time_before(&d->random, runs->lengths[lane]) : 0;
    if (!random_runs_refute(d->pool, d->simulator, q, &plan, found)) return false;
    prefer_single_fault(d, p, found);
    return true;
}

bool deep_search_advance(deep_search *d, deep_work work, trace *found) {
    const netlist *n = d->job->problem.net;
    run_tree_advance(d->tree, work.exploring);
    for (size_t done = 0; done < work.striking;) {
        pool *scratch = pool_new(d->pool);
        lane_runs runs = run_tree_runs(scratch, d->tree);
        bool fails = strike_along(d, scratch, &runs, found);
        pool_free(scratch);
        if (fails) return true;
        done += (runs.cycles + random_run_length(&d->job->problem)) * (n->nodes.count + LANE_OVERHEAD);
    }
    return false;
}
