/* What it takes for clauses to be an invariant under all faults, and the evidence `clauses` that says so. */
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

static void write_tally(const transition_system *s, text *out) {
    text_put(out, "tally");
    for (size_t i = 0; s->regions && i < s->sites.count; i++) text_next_number(out, s->regions[i]);
    text_char(out, '\n');
}

obligation_vec induction_proof_begin(pool *p, const transition_system *s, const step *any, const cube_vec *cubes,
                                     text *out) {
    prover *pr = s->run.prover;
    prover_return(pr, (prover_mark){.vertices = aig_size(pr->aig)});
    pr->log = out;
    if (out && problem_is_paced(s->problem)) text_put(out, "counters\n");
    if (out && s->tallies) write_tally(s, out);
    obligation_vec all = {0};
    vec_push(p, &all, (obligation){0});
    vec_push(p, &all.at->clause, any->bad ^ 1);
    vec_each (blocked, cubes) {
        assume_clause(pr, blocked);
        vec_push(p, &all, (obligation){0});
        vec_each (x, blocked) vec_push(p, &vec_last(&all).clause, any->next[*x / 2 - 1] ^ (*x & 1) ^ 1);
    }
    if (s->tallies) prover_add_premise(pr, &any->legal, 1);
    return all;
}

void induction_proof_end(const obligation_vec *obligations, text *out) {
    vec_each (o, obligations) {
        text_put(out, o == obligations->at ? "safe" : "keeps");
        write_hints(out, &o->proof, 1);
    }
}
