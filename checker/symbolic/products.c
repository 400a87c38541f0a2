/* Algebra needs both multipliers whole, and SAT sweeping would merge their low bits. So the cycle is first evaluated
 * with only the operands swept. Once the products are proved equal it is evaluated again: the multipliers are left as
 * they are, the products are merged, and the rest is swept. */
#include "checker/symbolic/products.h"

#include "logic/algebra/algebra.h"

enum { MOST_ROUNDS = 16, CONFLICTS_UNDER_ASSIGNMENT = 1000 };

struct product_sweeper {
    pool *pool;
    unroller *run;
    node_id bad;
    sat_sweeper *sweeper;
    word_proofs proofs;
    bool *is_operand; /* by node, in this cycle; NULL if none needs sweeping */
};

product_sweeper *product_sweeper_new(pool *p, unroller *r, node_id bad, sat_sweeper *sweeper) {
    product_sweeper *s = NEW(p, product_sweeper);
    *s = (product_sweeper){p, r, bad, sweeper, .proofs = word_proofs_new(p)};
    return s;
}

static void evaluate(product_sweeper *s, bool sweeps_all) {
    unroller *r = s->run;
    for (node_id id = r->cursor; id < netlist_size(r->net); id++) {
        unroller_evaluate(r, id + 1, NULL);
        equality e;
        while (word_proofs_replace(&s->proofs, r->values[id], &e)) unroller_merge(r, id, e);
        if ((s->is_operand && s->is_operand[id]) || (sweeps_all && !word_proofs_rest_on(&s->proofs, r->values[id])))
            sat_sweep_node(s->sweeper, id);
        else if (sweeps_all)
            sat_keep_node(s->sweeper, id);
    }
    unroller_catch_up(r);
}

static algebra_outcome prove_words(product_sweeper *s, uint32_t first_new, bool **is_operand) {
    const unroller *r = s->run;
    u32_vec roots = {0};
    vec_each (cell, &r->net->cells) vec_push(s->pool, &roots, r->values[r->net->nodes.at[*cell].a]);
    vec_push(s->pool, &roots, r->values[s->bad]);
    algebra_outcome outcome = algebra_prove_words(&s->proofs, r->prover, &roots, first_new, is_operand);
    pool_release(roots.at);
    return outcome;
}

/* A first look, which leaves no trace unless it proves something. */
static algebra_outcome look_ahead(product_sweeper *s) {
    unroller *r = s->run;
    text *log = r->prover->log;
    prover_mark mark = prover_here(r->prover);
    size_t logged = log ? log->count : 0;
    unroller_evaluate(r, netlist_size(r->net), NULL);
    unroller_catch_up(r);
    bool *is_operand = NULL;
    algebra_outcome outcome = prove_words(s, mark.vertices, &is_operand);
    if (outcome == ALGEBRA_PROVED || outcome == ALGEBRA_HAS_MORE) {
        unroller_again(r);
        return outcome;
    }
    if (is_operand) s->is_operand = NEW_ARRAY(s->pool, bool, r->net->nodes.count);
    for (node_id id = 0; is_operand && id < netlist_size(r->net); id++)
        s->is_operand[id] = is_operand[r->values[id] / 2];
    pool_release(is_operand);
    prover_return(r->prover, mark);
    map_clear(&s->proofs.failures);
    if (log) text_truncate(log, logged);
    r->cursor = r->logged_cursor = 0;
    return outcome;
}

bool product_sweep_cycle(product_sweeper *s) {
    uint32_t first_new = aig_size(s->run->prover->aig);
    algebra_outcome outcome = look_ahead(s);
    for (unsigned round = 0; round < MOST_ROUNDS && outcome >= ALGEBRA_HAS_MORE; round++) {
        evaluate(s, false);
        outcome = prove_words(s, first_new, NULL);
        unroller_again(s->run);
    }
    evaluate(s, true);
    pool_release(s->is_operand);
    s->is_operand = NULL;
    return s->proofs.bits.count;
}

static bool can_differ(product_sweeper *s, literal x, literal y) {
    u32_vec clause = {0};
    vec_each (given, &s->proofs.difference) vec_push(s->pool, &clause, *given ^ 1);
    u32_append(s->pool, &clause, (literal[]){x ^ 1, y}, 2);
    lemma unused;
    bool can =
        prover_prove(s->run->prover, clause.at, clause.count, CONFLICTS_UNDER_ASSIGNMENT, &unused) == PROOF_REFUTED;
    pool_release(clause.at);
    return can;
}

proof_outcome product_sweeper_prove(product_sweeper *s, node_id id, literal to, uint32_t conflicts) {
    literal own = s->run->values[id];
    if (s->proofs.difference.count && own != to && (can_differ(s, own, to) || can_differ(s, to, own)))
        return PROOF_REFUTED;
    return unroller_prove(s->run, id, to, conflicts);
}
