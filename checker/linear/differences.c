/* The syndrome of a faulty word depends on the error alone. Once the SAT solver is told so, it goes through the errors
 * and leaves the data and the memory aside. */
#include "checker/linear/differences.h"

enum { NO_SUM = UINT32_MAX };

typedef struct {
    pool *pool;
    parity_prover *parities;
    const guards *guards;
    sum_table *sums; /* in which a faulty bit is the right one plus a difference */
    decoder_view view;
} comparison;

/* What the sum is without faults, or NO_SUM if a term is mixed. */
static sum fault_free_sum(const comparison *c, sum s) {
    sum_table *t = c->parities->sums;
    sum total = s & 1;
    for (; s / 2; s = sum_rest(t, s)) {
        guarded term = guards_of(c->guards, sum_last(t, s));
        if (term.guard == LITERAL_1) return NO_SUM;
        total = sum_add(t, total, sum_of(t, term.with_image.to));
    }
    return total;
}

static void relate_terms(comparison *c, sum s) {
    for (sum_table *t = c->parities->sums; s / 2; s = sum_rest(t, s)) {
        equality term = guards_of(c->guards, sum_last(t, s)).with_image;
        if (term.from != term.to) sums_relate(c->sums, term.from, term.to);
        u32_append(c->pool, &c->view.cuts, (literal[]){term.from, term.to}, 2);
    }
}

static void explain(comparison *c, literal faulty, short_clause is_zero) {
    derivation *d = c->parities->derivation;
    literal right = is_zero.at[0] ^ 1;
    sum whole = sum_of(c->sums, faulty), zero = sum_of(c->sums, right);
    equality of_whole = sum_prove_of(c->sums, faulty), of_zero = sum_prove_of(c->sums, right);
    sum_prove_addition(c->sums, whole, zero);
    literal error = sum_literal(c->sums, sum_add(c->sums, whole, zero));
    derivation_begin(d);
    derivation_use(d, is_zero);
    derivation_use_equality(d, of_zero, LITERAL_0);
    derivation_use_equality(d, of_whole, LITERAL_0);
    sum_use_addition(c->sums, whole, zero);
    prover_use_equality(c->parities->prover, derive_equality(d, faulty, error, LITERAL_0), LITERAL_0);
    vec_push(c->pool, &c->view.roots, error);
    vec_push(c->pool, &c->view.cuts, faulty);
}

static void explain_if_syndrome(comparison *c, literal faulty, parity_effort effort) {
    sum_table *t = c->parities->sums;
    sum own = sum_of(t, faulty), right = sum_length(t, own) < SHORTEST_SYNDROME ? NO_SUM : fault_free_sum(c, own);
    short_clause is_zero;
    for (sum value = 0; value < 2 && right != NO_SUM; value++) {
        if (parity_prove_sum(c->parities, right ^ value, effort, &is_zero) != PROOF_FOUND) continue;
        relate_terms(c, own);
        explain(c, faulty, is_zero);
        return;
    }
}

decoder_view differences_explain(pool *p, parity_prover *pp, const guards *g, parity_effort effort) {
    pool *scratch = pool_new(p);
    comparison c = {p, pp, g, .sums = sums_new(scratch, pp->prover, pp->derivation)};
    vec_each (x, guards_mixed(g)) explain_if_syndrome(&c, *x, effort);
    vec_each (x, guards_exits(g)) {
        guarded bit = guards_of(g, *x);
        prover_use_equality(pp->prover, bit.with_image, bit.guard);
        u32_append(p, &c.view.roots, (literal[]){bit.with_image.to, bit.guard}, 2);
    }
    pool_free(scratch);
    return c.view;
}
