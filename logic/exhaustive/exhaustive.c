/* Exhaustive evaluation: some inputs vary across the lanes of a block, and threads share the values of a counter
 * over the others. */
#include "logic/exhaustive/exhaustive.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "logic/aig/cut.h"

/* A chunk is a run of the counter's low bits. Workers take chunks in turn. */
enum { CHUNK_BITS = 10, POLL_INSTRUCTIONS = 1 << 20, LANES_IN_WORD = 6 };
static const double instructions_per_second = 2e8, least_seconds_for_threads = 0.02;
#define NOT_FOUND UINT64_MAX

typedef struct {
    const exhaustive_program *program;
    const char *title;
    kernel *run;
    unsigned chunk_bits;
    uint64_t chunks;
    double began;
    _Atomic uint64_t next_turn;
    _Atomic uint64_t found;   /* the least turn, step and lane, in that order of significance */
    _Atomic uint64_t *counts; /* NULL when searching */
} job;

typedef struct {
    job *job;
    pool *pool;
    block *blocks, *reached; /* `reached`: for each root, in which lanes some hidden values made it 1 */
    size_t since_poll;
} worker;

unsigned exhaustive_inputs(const exhaustive_program *s) {
    return (unsigned)(s->lane_inputs.count + s->counter_inputs.count);
}

double exhaustive_seconds(const exhaustive_program *s) { return s->cost / instructions_per_second; }

/* An odd factor permutes the chunks, so that all parts of the space are met early. */
static uint64_t counter_at(const job *j, uint64_t turn) {
    return (turn * UINT64_C(0x9e3779b97f4a7c15) & (j->chunks - 1)) << j->chunk_bits;
}

static void poll(worker *w) {
    const job *j = w->job;
    double done = fmin(1, (double)j->next_turn / (double)j->chunks);
    pool_poll(w->pool);
    report_progress(w->pool, "%s: swept %.0f%% of 2^%u assignments, %.0f s to go", j->title, 100 * done,
                    exhaustive_inputs(j->program), (clock_seconds() - j->began) * (1 - done) / done);
    w->since_poll = 0;
}

static void evaluate_step(worker *w, uint64_t counter, bool afresh) {
    const exhaustive_program *s = w->job->program;
    size_t changed = afresh ? s->counter_inputs.count : (size_t)__builtin_ctzll(counter) + 1;
    block *bits = w->blocks + 1 + s->lane_inputs.count;
    for (size_t i = 0; i < changed; i++) memset(&bits[i], -(int)(counter >> i & 1), sizeof(block));
    size_t first = afresh ? 0 : s->resume[changed - 1];
    w->job->run(s->code.at + first, s->code.at + s->code.count, w->blocks);
    w->since_poll += s->code.count - first + 1;
    if (w->since_poll > POLL_INSTRUCTIONS) poll(w);
}

static uint64_t root_word(const worker *w, size_t root, size_t word) {
    uint32_t held = w->job->program->roots.at[root];
    return w->blocks[held / 2].word[word] ^ -(uint64_t)(held & 1);
}

static void look_for_a_one(worker *w, uint64_t position) {
    uint64_t any = 0;
    for (size_t i = 0; i < BLOCK_WORDS; i++) any |= root_word(w, 0, i);
    if (!any) return;
    size_t word = 0;
    while (!root_word(w, 0, word)) word++;
    uint64_t found = position << LANE_INPUTS | word << LANES_IN_WORD | (unsigned)__builtin_ctzll(root_word(w, 0, word));
    for (uint64_t least = w->job->found; found < least;)
        if (atomic_compare_exchange_weak(&w->job->found, &least, found)) break;
}

static void tally(worker *w, uint64_t counter, uint64_t *counts) {
    const exhaustive_program *s = w->job->program;
    bool last_hidden_value = !((counter + 1) & ((UINT64_C(1) << s->hidden) - 1));
    for (size_t root = 0; root < s->roots.count; root++) {
        uint64_t *reached = w->reached[root].word;
        for (size_t i = 0; i < BLOCK_WORDS; i++) reached[i] |= root_word(w, root, i);
        for (size_t i = 0; last_hidden_value && i < BLOCK_WORDS; reached[i++] = 0)
            if (reached[i]) counts[root] += reached[i] == UINT64_MAX ? 64 : (unsigned)__builtin_popcountll(reached[i]);
    }
}

static void work(pool *own, void *context, unsigned number) {
    (void)number;
    job *j = context;
    const exhaustive_program *s = j->program;
    worker w = {j, own, pool_aligned(own, s->blocks, sizeof(block)), pool_aligned(own, s->roots.count, sizeof(block)),
                0};
    uint64_t *counts = NEW_ARRAY(own, uint64_t, s->roots.count);
    for (size_t i = 0; i < s->lane_inputs.count; i++)
        for (size_t word = 0; word < BLOCK_WORDS; word++) w.blocks[1 + i].word[word] = counting_word(64 * word, i);
    for (uint64_t turn; (turn = j->next_turn++) < j->chunks && turn << j->chunk_bits << LANE_INPUTS < j->found;)
        for (uint64_t step = 0, first = counter_at(j, turn); !(step >> j->chunk_bits); step++) {
            evaluate_step(&w, first | step, !step);
            if (j->counts)
                tally(&w, first | step, counts);
            else
                look_for_a_one(&w, turn << j->chunk_bits | step);
        }
    for (size_t i = 0; j->counts && i < s->roots.count; i++) j->counts[i] += counts[i];
}

static void run_job(pool *p, job *j, const exhaustive_program *s, const exhaustive_options *options) {
    unsigned width = (unsigned)s->counter_inputs.count, bits = width / 2 < CHUNK_BITS ? width / 2 : CHUNK_BITS;
    j->program = s;
    j->title = options->title;
    j->run = kernel_of(options->kernel);
    j->chunk_bits = bits > s->hidden ? bits : s->hidden;
    j->chunks = UINT64_C(1) << (width - j->chunk_bits);
    j->began = clock_seconds();
    j->found = NOT_FOUND;
    pool *scratch = pool_new(p);
    parallel_run(scratch, exhaustive_seconds(s) < least_seconds_for_threads ? 1 : parallel_jobs(p), work, j);
    pool_free(scratch);
}

bool exhaustive_find(pool *p, const exhaustive_program *s, const exhaustive_options *options, bool *values) {
    job j = {0};
    run_job(p, &j, s, options);
    uint64_t found = j.found, position = found >> LANE_INPUTS;
    if (found == NOT_FOUND) return false;
    uint64_t counter = counter_at(&j, position >> j.chunk_bits) | (position & ((UINT64_C(1) << j.chunk_bits) - 1));
    for (size_t i = 0; i < s->lane_inputs.count; i++) values[s->lane_inputs.at[i]] = found >> i & 1;
    for (size_t i = 0; i < s->counter_inputs.count; i++) values[s->counter_inputs.at[i]] = counter >> i & 1;
    return true;
}

void exhaustive_count(pool *p, const exhaustive_program *s, const exhaustive_options *options, uint64_t *counts) {
    job j = {.counts = NEW_ARRAY(p, _Atomic uint64_t, s->roots.count)};
    run_job(p, &j, s, options);
    /* With fewer inputs than the lanes could hold, each assignment stood in several lanes. */
    for (size_t i = 0; i < s->roots.count; i++) counts[i] = j.counts[i] >> (LANE_INPUTS - s->lane_inputs.count);
}
