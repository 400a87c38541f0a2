/* Decides the pairs of one latent fault, a batch at a time. Simulation finds most that are dangerous. The engines then
 * get one problem for all that are left; a run that they find is simulated with every other second fault too. */
#include "campaign/pairs/partners.h"

#include "campaign/model/stimulus.h"
#include "campaign/solve/prove.h"

enum { SHORTEST_RUN = 24, DOUBLINGS = 2, FRUITLESS_ROUNDS = 3, FAILURES_PER_EFFORT = 3 };
/* Work, for each node of the testbench and for each call. */
enum { TO_BUILD = 60, TO_PROVE = 300, TO_SEARCH = 5000000, TO_GIVE_UP = 200000000, TO_LIST = 5000 };

static problem build(partner_search *search, pool *p, const pair_batch *batch) {
    search->work += TO_BUILD * search->classification->testbench->net->nodes.count;
    return pair_problem(p, search->classification, batch);
}

static u32_vec all_positions(pool *p, const pair_batch *batch) {
    u32_vec positions = {0};
    for (uint32_t i = 0; i < batch->seconds.count; i++) vec_push(p, &positions, i);
    return positions;
}

static void keep_positions(pair_batch *batch, const u32_vec *positions) {
    batch->seconds.count = 0;
    vec_each (position, positions) batch->seconds.at[batch->seconds.count++] = batch->seconds.at[*position];
}

/* Says whether it finds any. */
static bool try_run(partner_search *search, latent_partners *own, const pair_batch *batch, const problem *q,
                    pair_run run, u32_vec *open) {
    size_t before = open->count;
    search->work += pairs_simulate(search->pool, search->classification, batch, q, run, open, &own->dangerous);
    return open->count < before;
}

static void simulate_batch(partner_search *search, latent_partners *own, pair_batch batch) {
    const fault_timing *timing = &search->classification->testbench->timing;
    uint32_t lead_in = timing->quiet + timing->within < MOST_CYCLES / 8 ? timing->quiet + timing->within : 0;
    pool *scratch = pool_new(search->pool);
    problem q = build(search, scratch, &batch);
    u32_vec open = all_positions(scratch, &batch);
    for (unsigned round = 0, fruitless = 0; open.count && fruitless < FRUITLESS_ROUNDS; round++) {
        pair_run run = {.seed = FIRST_RANDOM_SEED + 2 * round,
                        .cycles = lead_in + ((uint32_t)SHORTEST_RUN << (round < DOUBLINGS ? round : DOUBLINGS))};
        fruitless = try_run(search, own, &batch, &q, run, &open) ? 0 : fruitless + 1;
    }
    vec_each (position, &open) vec_push(search->pool, &own->open, batch.seconds.at[*position]);
    pool_free(scratch);
}

/* A counterexample takes at least one second fault out of the batch. */
static verdict ask_engines(partner_search *search, latent_partners *own, pair_batch *batch) {
    const classification *st = search->classification;
    pool *scratch = pool_new(search->pool);
    problem q = build(search, scratch, batch);
    check_options engines = {st->engine == ENGINE_AUTO ? ENGINE_SEARCH : st->engine,
                             .budget = search->effort > 2 ? BUDGET_SECOND : BUDGET_GLANCE};
    check_result result = check_problem(scratch, &q, &BY_INDUCTION);
    if (result.verdict == VERDICT_UNDECIDED && result.stopped == FTX_OK) result = check_problem(scratch, &q, &engines);
    if (result.stopped != FTX_OK) fail(scratch, result.stopped, "%s", result.reason);
    search->work += TO_PROVE * q.net->nodes.count;
    if (result.verdict == VERDICT_UNDECIDED || result.engine != ENGINE_SYMBOLIC)
        search->work += result.verdict == VERDICT_UNDECIDED ? (uint64_t)TO_GIVE_UP * engines.budget : TO_SEARCH;
    if (result.verdict == VERDICT_NOT_MASKED) {
        trace *found = NEW(search->pool, trace);
        *found = trace_copy(search->pool, &result.trace, q.net);
        u32_vec open = all_positions(scratch, batch);
        if (!try_run(search, own, batch, &q, (pair_run){found, .cycles = (uint32_t)found->count}, &open))
            fail(scratch, FTX_INTERNAL, "a dangerous run beside the latent fault %u does not replay", batch->latent);
        keep_positions(batch, &open);
    }
    pool_free(scratch);
    return result.verdict;
}

static bool has_work_left(const partner_search *search) { return search->work < search->most_work; }

/* A batch that the engines cannot decide is halved, a few times. */
static void prove_batch(partner_search *search, latent_partners *own, pair_batch whole) {
    VEC(pair_batch) queue = {0};
    vec_push(search->pool, &queue, whole);
    for (size_t i = 0, failures = 0; i < queue.count; i++) {
        pair_batch batch = queue.at[i];
        bool may_try = failures < (size_t)FAILURES_PER_EFFORT * search->effort;
        verdict answer = VERDICT_NOT_MASKED;
        while (may_try && answer == VERDICT_NOT_MASKED && batch.seconds.count && has_work_left(search))
            answer = ask_engines(search, own, &batch);
        size_t count = batch.seconds.count, half = count / 2;
        failures += answer == VERDICT_UNDECIDED;
        if (answer == VERDICT_UNDECIDED && half) {
            vec_push(search->pool, &queue, (pair_batch){batch.latent, {batch.seconds.at, half, half}});
            vec_push(search->pool, &queue,
                     (pair_batch){batch.latent, {batch.seconds.at + half, count - half, count - half}});
        } else if (answer != VERDICT_MASKED) {
            u32_append(search->pool, &own->open, batch.seconds.at, count);
        }
    }
    pool_release(queue.at);
}

/* An induction needs the second faults to stay within one redundant copy. */
static uint32_t batch_key(const classification *st, uint32_t index) {
    const fault *f = &st->faults.at[index];
    return (uint32_t)f->kind << 8 | st->islands[f->site];
}

static u32_vec sorted_by_key(pool *p, const classification *st, const u32_vec *candidates) {
    uint32_t *keys = NEW_ARRAY(p, uint32_t, candidates->count);
    u32_vec sorted = {0};
    for (uint32_t i = 0; i < candidates->count; i++) {
        keys[i] = batch_key(st, candidates->at[i]);
        vec_push(p, &sorted, i);
    }
    u32_sort_by(&sorted, keys);
    vec_each (position, &sorted) *position = candidates->at[*position];
    return sorted;
}

static int by_second(const void *a, const void *b) {
    return ORDER(((const dangerous_pair *)a)->second, ((const dangerous_pair *)b)->second);
}

static void in_batches(partner_search *search, latent_partners *own, const u32_vec *candidates,
                       void (*examine)(partner_search *, latent_partners *, pair_batch)) {
    const classification *st = search->classification;
    pool *scratch = pool_new(search->pool);
    u32_vec seconds = sorted_by_key(scratch, st, candidates);
    for (size_t first = 0, end = 0; first < seconds.count; first = end) {
        uint32_t key = batch_key(st, seconds.at[first]);
        while (end < seconds.count && end - first < MOST_SECONDS && batch_key(st, seconds.at[end]) == key) end++;
        pair_batch batch = {own->fault, {seconds.at + first, end - first, end - first}};
        if (has_work_left(search))
            examine(search, own, batch);
        else
            u32_append(search->pool, &own->open, batch.seconds.at, batch.seconds.count);
    }
    vec_sort(&own->dangerous, by_second);
    u32_sort(own->open.at, own->open.count);
    pool_free(scratch);
}

void partners_simulate(partner_search *search, latent_partners *own, const u32_vec *candidates) {
    in_batches(search, own, candidates, simulate_batch);
    search->work += TO_LIST * candidates->count;
}

void partners_prove(partner_search *search, latent_partners *own, const u32_vec *candidates) {
    in_batches(search, own, candidates, prove_batch);
}
