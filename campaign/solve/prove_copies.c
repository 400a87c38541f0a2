/* A unit of faults costs a simulation and some proofs of the whole circuit, and a larger circuit has more units. Where
 * the faults of a whole redundant copy are masked, one proof does for all units, and time grows only with the size. A
 * sample of the faults is simulated first, so that no proof is tried that is sure to fail. */
#include "campaign/solve/prove_copies.h"

#include "base/random.h"
#include "campaign/model/stimulus.h"
#include "campaign/solve/prove.h"
#include "campaign/solve/simulate.h"

/* More would cost as much as the proof. */
enum { SAMPLE_CYCLES = 16 };

/* The questions to which a run of the sample says yes. The runs are not kept: the units find their own. */
static question_set seen_in_sample(pool *p, const classification *st, const u32_vec *indices) {
    const fault_timing *timing = &st->testbench->timing;
    pool *scratch = pool_new(p);
    classification trial = *st;
    trial.findings = NEW_ARRAY(scratch, finding, st->faults.count);
    u32_vec sample = {0};
    rng chance = {0};
    uint32_t stride = (uint32_t)(indices->count / LANES + 1);
    for (size_t first = 0; first + stride <= indices->count; first += stride) {
        uint32_t index = indices->at[first + random_below(&chance, stride)];
        trial.findings[index] = st->findings[index];
        vec_push(scratch, &sample, index);
    }
    uint32_t lead_in = timing->quiet < MOST_CYCLES / 8 ? timing->quiet : 0;
    simulate_search(scratch, &trial, &sample, (simulation){FIRST_RANDOM_SEED, lead_in + SAMPLE_CYCLES, 1});
    question_set seen = 0;
    vec_each (index, &sample) seen |= trial.findings[*index].yes;
    pool_free(scratch);
    return seen;
}

void prove_copy(pool *p, classification *st, const u32_vec *indices) {
    question_set seen = seen_in_sample(p, st, indices);
    if (seen & ASK_LOSS) return;
    classification narrowed = *st;
    narrowed.asked &= ~seen;
    prove_groups(&(proof_context){.pool = p, .classification = &narrowed}, indices, false);
}
