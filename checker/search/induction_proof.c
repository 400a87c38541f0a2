/* Proves a set of clauses inductive under all faults, and writes that as the evidence `clauses`. */
#include "checker/search/induction_proof.h"

static void assume_clause(prover *pr, const cube *blocked) {
    u32_vec clause = {0};
    vec_each (x, blocked) vec_push(pr->pool, &clause, *x ^ 1);
    prover_add_premise(pr, clause.at, clause.count);
    if (pr->log) {
        text_put(pr->log, "clause");
        vec_each (x, &clause) text_next_number(pr->log, *x);
        text_char(pr->log, '\n');
    }
    pool_release(clause.at);
}

induction_proof induction_proof_begin(const transition_system *s, const step *any, const cube_vec *cubes, text *out) {
    prover *pr = s->run.prover;
    prover_return(pr, (prover_mark){.vertices = aig_size(pr->aig)});
    pr->log = out;
    if (out && problem_is_paced(s->problem)) text_put(out, "counters\n");
    if (out && s->tallies) text_put(out, "tally\n");
    vec_each (blocked, cubes) assume_clause(pr, blocked);
    if (s->tallies) prover_add_premise(pr, &any->legal, 1);
    return (induction_proof){pr, any, {.pool = pr->pool}};
}

static proof_outcome conclude(induction_proof *proof, const char *name, const u32_vec *clause, uint32_t conflicts) {
    lemma found;
    proof_outcome outcome = prover_prove(proof->prover, clause->at, clause->count, conflicts, &found);
    if (outcome != PROOF_FOUND || !proof->prover->log) return outcome;
    text_put(&proof->conclusions, name);
    write_hints(&proof->conclusions, &found, 1);
    return outcome;
}

proof_outcome prove_safe(induction_proof *proof, uint32_t conflicts) {
    return conclude(proof, "safe", &(u32_vec){(literal[]){proof->step->bad ^ 1}, 1, 1}, conflicts);
}

proof_outcome prove_kept(induction_proof *proof, const cube *blocked, uint32_t conflicts) {
    u32_vec clause = {0};
    vec_each (x, blocked) vec_push(proof->prover->pool, &clause, proof->step->next[*x / 2 - 1] ^ (*x & 1) ^ 1);
    proof_outcome outcome = conclude(proof, "keeps", &clause, conflicts);
    pool_release(clause.at);
    return outcome;
}

void induction_proof_end(induction_proof *proof) {
    if (proof->prover->log) text_bytes(proof->prover->log, text_string(&proof->conclusions), proof->conclusions.count);
}
