/* Proves that faults are reported whenever they show, or never, and that glitches do no harm once they are latched. An
 * open answer is taken for the worse one and makes no fault unknown, so a large circuit gets only a bounded effort. */
#include "campaign/solve/details.h"

#include "campaign/solve/proof.h"

enum { SPARE_FAILURES = 3, PROOFS_PER_FAILURE = 4 };

/* Whether a fault hides matters only if something reports it. */
static bool is_worth_asking(const classification *st, uint32_t index, question_set question) {
    return classification_wants(st, index) & question && (question != ASK_HIDE || st->findings[index].yes & ASK_REPORT);
}

static u32_vec worth_asking(pool *p, const classification *st, const u32_vec *indices, question_set question,
                            kind_set kinds) {
    u32_vec chosen = {0};
    vec_each (index, indices)
        if (kind_in(st->faults.at[*index].kind, kinds) && is_worth_asking(st, *index, question))
            vec_push(p, &chosen, *index);
    return chosen;
}

static void prove_one_by_one(proof_context *ex, const u32_vec *indices, proof_plan how) {
    size_t proofs = 0, failures = 0;
    vec_each (index, indices) {
        if (failures >= SPARE_FAILURES + proofs / PROOFS_PER_FAILURE) return;
        if (!is_worth_asking(ex->classification, *index, how.questions)) continue;
        *(try_proof(ex, ex->pool, &(u32_vec){index, 1, 1}, &how, NULL) ? &proofs : &failures) += 1;
    }
}

void prove_details_by_induction(proof_context *ex, const u32_vec *indices, bool persist) {
    static const struct {
        question_set question;
        kind_set kinds; /* glitches and other faults need different miters */
    } groups[] = {
        {ASK_LATCHED, 1 << FAULT_SET}, {ASK_HIDE, 1 << FAULT_SET}, {ASK_HIDE, ALL_KINDS & ~(1U << FAULT_SET)}};
    pool *p = pool_new(ex->pool);
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        u32_vec group = worth_asking(p, ex->classification, indices, groups[i].question, groups[i].kinds);
        proof_plan how = {BY_RUN, groups[i].question, .engines = BY_INDUCTION};
        prove_by_copies(ex, &group, how, persist);
        if (persist) prove_one_by_one(ex, &group, how);
    }
    pool_free(p);
}

void prove_details_exactly(proof_context *ex, const u32_vec *indices, check_options engines) {
    const question_set order[] = {ASK_LATCHED, ASK_REPORT, ASK_HIDE};
    vec_each (index, indices)
        for (size_t i = 0; i < COUNT_OF(order); i++)
            if (is_worth_asking(ex->classification, *index, order[i]))
                try_proof(ex, ex->pool, &(u32_vec){index, 1, 1},
                          &(proof_plan){BY_RUN, order[i], .exact = true, .engines = engines}, NULL);
}
