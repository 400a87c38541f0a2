/* Bounded model checking: unrolls the transition system a cycle at a time, and asks the solver for `bad` in the
 * last. */
#include "checker/search/bmc.h"

#include "faultsem/transition.h"

struct bmc {
    pool *pool;
    transition_system system;
    VEC(step) steps;
    size_t safe_cycles;
};

bmc *bmc_new(pool *p, const problem *q) {
    bmc *b = NEW(p, bmc);
    *b = (bmc){.pool = p, .system = transition_new(p, q, prover_new(p, aig_new(p), NULL))};
    return b;
}

static void read_model(const bmc *b, trace *found) {
    const bool *values = prover_model(b->pool, b->system.run.prover);
    vec_each (taken, &b->steps) transition_record(&b->system, taken, values, b->pool, found);
}

bool bmc_advance(bmc *b, uint32_t conflicts, size_t most_vertices, uint32_t most_cycles, trace *found) {
    prover *pr = b->system.run.prover;
    for (size_t limit = pr->conflicts + conflicts; b->safe_cycles < most_cycles && pr->conflicts < limit;
         b->safe_cycles++) {
        if (b->safe_cycles == b->steps.count) {
            if (aig_size(pr->aig) > most_vertices) return false;
            const literal *state = b->steps.count ? vec_last(&b->steps).next : transition_initial_state(&b->system);
            vec_push(b->pool, &b->steps, transition_total_step(&b->system, state));
        }
        lemma unused;
        literal bad = vec_last(&b->steps).bad;
        proof_outcome outcome = prover_prove(pr, (literal[]){bad ^ 1}, 1, (uint32_t)(limit - pr->conflicts), &unused);
        if (outcome == PROOF_REFUTED) read_model(b, found);
        if (outcome != PROOF_FOUND) return outcome == PROOF_REFUTED;
    }
    return false;
}
