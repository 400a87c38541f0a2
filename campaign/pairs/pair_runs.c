/* Simulates the exact problem of a batch of pairs, with a second fault in each lane, and repeats the run of one. */
#include "campaign/pairs/pair_runs.h"

#include "campaign/model/stimulus.h"

enum { WORK_PER_INPUT = 60 }; /* drawing one costs as much as so many nodes */

/* The latent fault comes early. The second comes sooner in some lanes and later in others, and then its bursts go on.
 */
static lanes draw_input(const classification *st, const pair_run *run, uint32_t cycle, size_t input) {
    size_t shared = st->testbench->net->inputs.count;
    if (run->found) return lanes_all(run->found->at[cycle].inputs[input]);
    if (input < shared) return stimulus_input(st, run->seed, cycle, input);
    rng chance = {.seed = hash_pair(run->seed, (uint64_t)cycle << 32 | input)};
    lanes drawn = lanes_random(&chance);
    if (input == shared + LATENT_GOES) return lanes_or(drawn, lanes_random(&chance));
    if (input != shared + SECOND_GOES) return drawn;
    for (unsigned w = 0; w < LANE_WORDS; w++)
        for (uint64_t halvings = (w + run->seed / 2) % LANE_WORDS; halvings--;) drawn.word[w] &= random_word(&chance);
    return drawn;
}

static bool is_selection(const classification *st, size_t input) {
    size_t first = st->testbench->net->inputs.count + SELECTION;
    return input >= first && input < first + SELECT_BITS;
}

uint64_t pairs_simulate(pool *kept, const classification *st, const pair_batch *batch, const problem *q, pair_run run,
                        u32_vec *open, dangerous_pairs *found) {
    const testbench *s = st->testbench;
    pool *scratch = pool_new(kept);
    simulator *sim = simulator_new(scratch, q->net);
    for (unsigned lane = 0; lane < LANES; lane++)
        for (unsigned bit = 0; bit < SELECT_BITS; bit++)
            if (open->at[lane % open->count] >> bit & 1)
                lane_set(&sim->inputs[s->net->inputs.count + SELECTION + bit], lane);
    bool is_dangerous[MOST_SECONDS] = {0};
    uint32_t cycle = 0;
    for (size_t left = open->count; left && cycle < run.cycles; cycle++) {
        pool_poll(kept);
        for (size_t i = 0; i < q->net->inputs.count; i++)
            if (!is_selection(st, i)) sim->inputs[i] = draw_input(st, &run, cycle, i);
        simulator_evaluate(sim, NULL, 0);
        simulator_latch(sim, NULL);
        lanes bad = sim->low[q->bad];
        for (unsigned lane; (lane = lanes_take(&bad)) < LANES;) {
            uint32_t position = open->at[lane % open->count];
            if (is_dangerous[position]) continue;
            is_dangerous[position] = true;
            left--;
            vec_push(kept, found,
                     (dangerous_pair){batch->seconds.at[position],
                                      cycle + 1 - s->monitor.loading,
                                      {run.found, run.seed, lane, cycle + 1}});
        }
    }
    size_t still_open = 0;
    vec_each (position, open)
        if (!is_dangerous[*position]) open->at[still_open++] = *position;
    open->count = still_open;
    pool_free(scratch);
    return cycle * (q->net->nodes.count + WORK_PER_INPUT * s->net->inputs.count);
}

dangerous_run pair_replay(pool *p, const classification *st, uint32_t latent, const dangerous_pair *pair) {
    uint32_t second = pair->second;
    dangerous_run d = {.run = pair_exposed(p, st, &(pair_batch){latent, {&second, 1, 1}})};
    const problem *q = &d.run.problem;
    for (uint32_t cycle = 0; cycle < pair->run.cycles; cycle++) {
        bool *bits = trace_extend(p, &d.trace, q->net)->inputs;
        for (size_t i = 0; i < q->net->inputs.count; i++) {
            lanes drawn = draw_input(st, &pair->run, cycle, i);
            bits[i] = lane_get(&drawn, pair->run.lane);
        }
    }
    if (trace_refutes_after(p, q, &d.trace) != d.trace.count)
        fail(p, FTX_INTERNAL, "the dangerous run of the faults %u and %u does not replay", latent, second);
    return d;
}
