#ifndef FTX_CAMPAIGN_SOLVE_PROVE_H
#define FTX_CAMPAIGN_SOLVE_PROVE_H
#include "campaign/solve/miters.h"
#include "campaign/solve/plan.h"

typedef struct proof_context proof_context;

struct proof_context {
    pool *pool; /* keeps the witnesses */
    classification *classification;
    /* If set, the engines write evidence, and each proof is handed over with its plan and its faults. */
    void (*on_proof)(proof_context *self, const problem *q, const text *evidence, const proof_plan *how,
                     const u32_vec *indices);
    void *context;
};

#define BY_INDUCTION ((check_options){.engine = ENGINE_SYMBOLIC, .budget = BUDGET_SECOND, .no_search = true})

/* Proves what it can of these faults, many at a time. If `persist`, a group that fails is split. */
void prove_groups(proof_context *ex, const u32_vec *indices, bool persist);
/* Tries one plan on the faults of each redundant copy. */
void prove_by_copies(proof_context *ex, const u32_vec *indices, proof_plan how, bool persist);
/* Tries the quick proofs for one fault: that it leaves no mark, or none for long, or is soon detected. */
void prove_harmless(proof_context *ex, uint32_t index, check_options engines);
/* Asks the engines each open question on one fault, exactly. */
void prove_single(proof_context *ex, uint32_t index, check_options engines);

#endif
